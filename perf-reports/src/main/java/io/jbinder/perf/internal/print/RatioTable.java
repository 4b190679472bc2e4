package io.jbinder.perf.internal.print;

import io.jbinder.perf.internal.peers.PeerRatio;
import java.util.List;
import java.util.Set;

/** The table of ratios to the peers. */
public final class RatioTable {
    private RatioTable() {}

    public static String terminal(List<PeerRatio> ratios) {
        return table(ratios).terminal();
    }

    public static String markdown(List<PeerRatio> ratios) {
        return table(ratios).markdown();
    }

    /** Such as "at most 1.25x"; empty without a target. */
    public static String target(PeerRatio ratio) {
        if (!ratio.hasTarget()) {
            return "";
        }
        return (ratio.higherIsBetter() ? "at least " : "at most ")
                + Figures.ratio(ratio.pair().target());
    }

    public static String outcome(PeerRatio ratio) {
        if (ratio.isMissing()) {
            return "missing";
        }
        if (!ratio.hasTarget()) {
            return "";
        }
        return ratio.meetsTarget() ? "met" : "short";
    }

    private static Table table(List<PeerRatio> ratios) {
        Table table = new Table(
                List.of("Work", "Peer", "Metric", "Ours", "Theirs", "Ratio", "Target", "Outcome"),
                Set.of("Ours", "Theirs", "Ratio"));
        for (PeerRatio ratio : ratios) {
            table.add(
                    ratio.title(),
                    ratio.peerName(),
                    ratio.metricName(),
                    Figures.value(ratio.ours(), ratio.unit()),
                    Figures.value(ratio.peer(), ratio.unit()),
                    Figures.ratio(ratio.ratio()),
                    target(ratio),
                    outcome(ratio));
        }
        return table;
    }
}

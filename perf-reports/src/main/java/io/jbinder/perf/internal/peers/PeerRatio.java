package io.jbinder.perf.internal.peers;

import io.jbinder.perf.internal.run.Labels;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Run;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;

/**
 * How a benchmark stands to its peer in one run. Figures that were not measured are NaN.
 *
 * @param ratio ours over the peer's: the median of the rounds' ratios
 * @param lowest the ratio of the lowest round
 * @param highest the ratio of the highest round
 */
public record PeerRatio(
        Pair pair,
        String title,
        String peerName,
        String unit,
        boolean higherIsBetter,
        double ours,
        double peer,
        double ratio,
        double lowest,
        double highest) {

    public static List<PeerRatio> of(Run run) {
        List<Peers.Tie> ties = Peers.of(run).ties();
        TieNames names = new TieNames(ties, new Labels(run.results().keySet()));
        return ties.stream().map(tie -> of(tie, names)).toList();
    }

    public boolean isMissing() {
        return Double.isNaN(ratio);
    }

    public boolean hasTarget() {
        return !Double.isNaN(pair.target());
    }

    public boolean meetsTarget() {
        return higherIsBetter ? ratio >= pair.target() : ratio <= pair.target();
    }

    /** Whether ours does at least as well as the peer. */
    public boolean isAhead() {
        return higherIsBetter ? ratio >= 1 : ratio <= 1;
    }

    /** The metric in a reader's words. */
    public String metricName() {
        if (!pair.metric().equals(MetricNames.SCORE)) {
            return pair.metric();
        }
        return higherIsBetter ? "throughput" : "mean";
    }

    private static PeerRatio of(Peers.Tie tie, TieNames names) {
        Pair pair = tie.pair();
        Optional<Metric> ours = tie.ours().metric(pair.metric());
        Optional<Metric> peer = Optional.ofNullable(tie.peer()).flatMap(it -> it.metric(pair.metric()));
        double[] ratios = ours.isPresent() && peer.isPresent() ? ratios(ours.get(), peer.get()) : new double[0];
        return new PeerRatio(
                pair,
                names.title(tie),
                names.peer(tie),
                ours.map(Metric::unit).orElse(""),
                tie.ours().higherIsBetter(pair.metric()),
                ours.map(Metric::median).orElse(Double.NaN),
                peer.map(Metric::median).orElse(Double.NaN),
                StatUtils.percentile(ratios, 50),
                StatUtils.min(ratios),
                StatUtils.max(ratios));
    }

    private static double[] ratios(Metric ours, Metric peer) {
        if (!ours.isPositive() || !peer.isPositive() || !ours.unit().equals(peer.unit())) {
            return new double[0];
        }
        if (ours.forks().size() != peer.forks().size()) {
            return new double[] {ours.median() / peer.median()};
        }
        return IntStream.range(0, ours.forks().size())
                .mapToDouble(round -> ours.forks().get(round) / peer.forks().get(round))
                .toArray();
    }
}

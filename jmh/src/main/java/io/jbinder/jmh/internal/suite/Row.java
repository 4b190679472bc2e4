package io.jbinder.jmh.internal.suite;

import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Pair;

/** A line of the table of ratios. The target is NaN where there is none. */
public record Row(Case ours, Case peer, String peerName, String metric, double target, boolean charted) {
    static Row p50(Case ours, Case peer, String peerName) {
        return new Row(ours, peer, peerName, MetricNames.MEDIAN, Double.NaN, false);
    }

    static Row score(Case ours, Case peer, String peerName) {
        return new Row(ours, peer, peerName, MetricNames.SCORE, Double.NaN, false);
    }

    Row p99() {
        return new Row(ours, peer, peerName, "p99", Double.NaN, false);
    }

    Row target(double ratio) {
        return new Row(ours, peer, peerName, metric, ratio, peer.foreign());
    }

    public Pair toPair() {
        return new Pair(
                ours.selector(), peer.selector(), metric, ours.name(), peerName, target, charted, !peer.foreign());
    }
}

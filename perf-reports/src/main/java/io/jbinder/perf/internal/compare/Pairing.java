package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.stats.Estimate;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;

/** One metric of two runs that took turns. What the machine did to both at the same moment cancels. */
record Pairing(Gauge gauge, Metric before, Metric after) {
    /** Empty unless both runs have the same number of forks, and more than one. */
    static Optional<Pairing> of(Gauge gauge, Run before, Run after) {
        return gauge.own(before)
                .flatMap(old -> gauge.own(after).map(now -> new Pairing(gauge, old, now)))
                .filter(it -> it.forks() > 1 && it.forks() == it.after.forks().size());
    }

    /** The samples are pairs of forks, since one JVM's iterations share its luck with the JIT and the heap. */
    Estimate change() {
        return Estimate.of(
                IntStream.range(0, forks()).mapToDouble(this::changeIn).toArray());
    }

    private double changeIn(int fork) {
        // A median of turns would hide from a mean what happens in only a few of them, such as a collection.
        if (!MetricNames.isPercentile(gauge.metric()) || !tookTurns(fork)) {
            return change(before.forks(), after.forks(), fork);
        }
        List<Double> old = before.turns().get(fork);
        List<Double> now = after.turns().get(fork);
        return StatUtils.percentile(
                IntStream.range(0, old.size())
                        .mapToDouble(turn -> change(old, now, turn))
                        .toArray(),
                50);
    }

    private boolean tookTurns(int fork) {
        return before.turns().size() == forks()
                && after.turns().size() == forks()
                && before.turns().get(fork).size() == after.turns().get(fork).size()
                && Stream.of(before, after)
                        .flatMap(side -> side.turns().get(fork).stream())
                        .allMatch(it -> it > 0);
    }

    private double change(List<Double> old, List<Double> now, int index) {
        return gauge.logarithm(now.get(index)) - gauge.logarithm(old.get(index));
    }

    private int forks() {
        return before.forks().size();
    }
}

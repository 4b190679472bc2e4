package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.stats.Estimate;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one metric of one benchmark off any run, as a logarithm: the metric itself, or its ratio to a peer.
 * Differences of logarithms are relative changes, and noise that scales with the machine becomes additive.
 */
public record Gauge(BenchmarkId id, String metric, @Nullable BenchmarkId peer) {
    /** Added to allocation so that zero has a logarithm, and so that fractions of a byte are no change. */
    static final double SMALLEST_OBJECT_BYTES = 16;
    /** One fork cannot show how far JVMs differ from each other, so this much is assumed. */
    private static final Estimate UNSEEN_FORK_ERROR = Estimate.allowance(0.025);

    /** Empty if the run lacks the metric or the peer, or has no usable figure for them. */
    public Optional<Estimate> read(Run run) {
        Optional<Metric> ours = own(run).filter(this::isUsable);
        if (peer == null || ours.isEmpty()) {
            return ours.map(this::level);
        }
        return run.result(peer)
                .map(result -> result.metric(metric).orElse(result.score()))
                .filter(this::isUsable)
                .map(theirs -> ratio(ours.get(), theirs));
    }

    /** The logarithms that stand for the samples: one for each fork, or a lone value give or take its error. */
    DoubleStream samples(Run run) {
        Optional<Estimate> level = read(run);
        if (level.isEmpty()) {
            return DoubleStream.empty();
        }
        Metric ours = own(run).orElseThrow();
        double toRatio = level.get().centre() - level(ours).centre();
        double error = Double.isNaN(ours.standardError()) ? 0 : ours.standardError();
        return DoubleStream.of(ours.values())
                .flatMap(value -> DoubleStream.of(lowerEnd(value, error), value + error))
                .map(value -> logarithm(value) + toRatio);
    }

    public Optional<Metric> own(Run run) {
        return run.result(id).flatMap(result -> result.metric(metric));
    }

    public Gauge absolute() {
        return new Gauge(id, metric, null);
    }

    public boolean isAllocation() {
        return metric.equals(MetricNames.ALLOCATION);
    }

    double logarithm(double value) {
        return Math.log(value + offset());
    }

    /** Turns a logarithm back into the metric's unit, or into a ratio. */
    public double value(double logarithm) {
        return Math.max(0, Math.exp(logarithm) - offset());
    }

    /** Tails move more than medians do, so a change in one must be twice as large to count. */
    public double threshold(double threshold) {
        boolean tail = MetricNames.isPercentile(metric) && MetricNames.percent(metric) > 50;
        return tail ? 2 * threshold : threshold;
    }

    /** A value that is known only to within some factor may be too high by the same factor. */
    private static double lowerEnd(double value, double error) {
        return error <= value ? Math.max(0, value - error) : value * value / (value + error);
    }

    private Estimate ratio(Metric ours, Metric theirs) {
        int rounds = ours.forks().size();
        if (rounds < 2 || rounds != theirs.forks().size()) {
            return level(ours).minus(level(theirs));
        }
        // Round by round, so that whatever slowed both at that moment cancels.
        return Estimate.of(IntStream.range(0, rounds)
                .mapToDouble(round ->
                        Math.log(ours.forks().get(round) / theirs.forks().get(round)))
                .toArray());
    }

    private Estimate level(Metric values) {
        if (values.forks().size() > 1) {
            return Estimate.of(
                    DoubleStream.of(values.values()).map(this::logarithm).toArray());
        }
        double value = values.forks().get(0) + offset();
        double relativeError = values.standardError() / value;
        return new Estimate(Math.log(value), relativeError * relativeError, values.iterations() - 1)
                .minus(UNSEEN_FORK_ERROR);
    }

    private boolean isUsable(Metric values) {
        return isAllocation() ? values.forks().stream().allMatch(it -> it >= 0) : values.isPositive();
    }

    private double offset() {
        return isAllocation() ? SMALLEST_OBJECT_BYTES : 0;
    }
}

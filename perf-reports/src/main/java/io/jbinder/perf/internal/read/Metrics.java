package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Unit;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.StatUtils;

/** Makes metrics from the three levels of detail that JMH's files have. */
final class Metrics {
    /** JMH's error is half of a two-sided 99.9% interval. */
    private static final double JMH_ERROR_QUANTILE = 0.9995;

    private static final double NEGLIGIBLE_ROUNDING = 0.01;

    private Metrics() {}

    /** From a value for each fork. Only a lone fork needs its {@code iterations}. */
    static Metric ofForks(Unit unit, double[] forks, double[] iterations) {
        List<Double> values = converted(unit, forks);
        if (forks.length > 1 || iterations.length < 2) {
            return Metric.ofForks(unit.name(), values);
        }
        double standardError = Math.sqrt(StatUtils.variance(iterations) / iterations.length);
        return new Metric(unit.name(), values, unit.convert(standardError), iterations.length);
    }

    /**
     * From the score of each iteration of each fork. A fork's value is their mean, as in JMH. Percentiles do not
     * average, and one stalled iteration would multiply a p50, so they take the median.
     */
    static Metric ofIterations(String name, Unit unit, List<double[]> forks) {
        ToDoubleFunction<double[]> summary =
                MetricNames.isPercentile(name) ? it -> StatUtils.percentile(it, 50) : StatUtils::mean;
        return ofForks(unit, forks.stream().mapToDouble(summary).toArray(), forks.get(0))
                .withTurns(forks.stream().map(fork -> converted(unit, fork)).toList());
    }

    /** From a score and JMH's error for it. {@code rounding} is how far printing may have moved the score. */
    static Metric ofSummary(Unit unit, double score, double error, int samples, double rounding) {
        List<Double> value = List.of(unit.convert(score));
        if (samples < 2 || !Double.isFinite(error)) {
            boolean coarse = score > 0 && rounding > NEGLIGIBLE_ROUNDING * score;
            return coarse
                    ? new Metric(unit.name(), value, unit.convert(rounding), 1)
                    : Metric.ofForks(unit.name(), value);
        }
        double standardError = error / new TDistribution(samples - 1).inverseCumulativeProbability(JMH_ERROR_QUANTILE);
        return new Metric(unit.name(), value, unit.convert(Math.hypot(standardError, rounding)), samples);
    }

    private static List<Double> converted(Unit unit, double[] values) {
        return DoubleStream.of(values).map(unit::convert).boxed().toList();
    }
}

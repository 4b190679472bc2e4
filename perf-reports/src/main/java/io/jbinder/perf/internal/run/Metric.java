package io.jbinder.perf.internal.run;

import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;

/**
 * One measured quantity of one benchmark.
 *
 * @param unit as {@link Unit} normalises it
 * @param forks one value for each fork, in the order of measuring; a single value if the file tells no more
 * @param standardError of a single value, from its iterations; NaN if there are several values or it is unknown
 * @param iterations how many iterations stand behind {@code standardError}
 * @param turns each fork's iterations, if the file has them; a history does not keep them
 */
public record Metric(String unit, List<Double> forks, double standardError, int iterations, List<List<Double>> turns) {
    public Metric {
        forks = List.copyOf(forks);
    }

    public Metric(String unit, List<Double> forks, double standardError, int iterations) {
        this(unit, forks, standardError, iterations, List.of());
    }

    public static Metric ofForks(String unit, List<Double> forks) {
        return new Metric(unit, forks, Double.NaN, 0);
    }

    public Metric withTurns(List<List<Double>> byFork) {
        return new Metric(unit, forks, standardError, iterations, byFork);
    }

    public double median() {
        return StatUtils.percentile(values(), 50);
    }

    public double[] values() {
        return forks.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** False where JMH wrote NaN, or rounded the score to zero. */
    public boolean isPositive() {
        return forks.stream().allMatch(value -> value > 0 && Double.isFinite(value));
    }

    Metric followedBy(Metric later) {
        Metric both = ofForks(
                unit, Stream.concat(forks.stream(), later.forks.stream()).toList());
        return turns.isEmpty() || later.turns.isEmpty()
                ? both
                : both.withTurns(
                        Stream.concat(turns.stream(), later.turns.stream()).toList());
    }
}

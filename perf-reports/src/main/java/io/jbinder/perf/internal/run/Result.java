package io.jbinder.perf.internal.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The metrics of one benchmark in one run.
 *
 * @param batchSize how many calls JMH counted as one operation; 0 if the file does not say
 * @param metrics by {@link MetricNames name}; the score is always there
 * @param presumedRounds the files behind the forks, in order, if there are several and their names do not call them
 *     rounds; a history does not keep them
 */
public record Result(BenchmarkId id, int batchSize, Map<String, Metric> metrics, List<Part> presumedRounds) {
    /** A file, and how many of the score's forks it gave. */
    public record Part(String file, int forks) {}

    public Result(BenchmarkId id, int batchSize, Map<String, Metric> metrics) {
        this(id, batchSize, metrics, List.of());
    }

    public Metric score() {
        return Objects.requireNonNull(metrics.get(MetricNames.SCORE));
    }

    public Optional<Metric> metric(String name) {
        return Optional.ofNullable(metrics.get(name));
    }

    /** The name of the metric that best stands for one call: p50 if it was measured, or else the score. */
    public String typicalMetric() {
        return metrics.containsKey(MetricNames.MEDIAN) ? MetricNames.MEDIAN : MetricNames.SCORE;
    }

    public boolean higherIsBetter(String metric) {
        return metric.equals(MetricNames.SCORE) && id.mode() == Mode.THROUGHPUT;
    }

    /** Takes a repeat of this benchmark as further forks. */
    public Result followedBy(Result later) {
        Map<String, Metric> merged = new LinkedHashMap<>(metrics);
        later.metrics.forEach((name, metric) -> merged.merge(name, metric, (first, second) -> {
            if (!first.unit().equals(second.unit())) {
                throw new BadInputException(
                        id.name() + " is given both in " + first.unit() + " and in " + second.unit());
            }
            return first.followedBy(second);
        }));
        return new Result(id, batchSize, merged);
    }

    public Result as(BenchmarkId other) {
        return new Result(other, batchSize, metrics, presumedRounds);
    }

    public Result withPresumedRounds(List<Part> parts) {
        return new Result(id, batchSize, metrics, parts);
    }

    Result withoutTurns() {
        Map<String, Metric> kept = new LinkedHashMap<>(metrics);
        kept.replaceAll((name, metric) -> metric.withTurns(List.of()));
        return new Result(id, batchSize, kept);
    }
}

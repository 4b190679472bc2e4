package io.jbinder.perf.internal.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Everything that one benchmark run measured, and where. */
public record Run(RunInfo info, Map<BenchmarkId, Result> results, List<Pair> pairs, Series series) {
    public Optional<Result> result(BenchmarkId id) {
        return Optional.ofNullable(results.get(id));
    }

    public Run with(RunInfo other) {
        return new Run(other, results, pairs, series);
    }

    /** Puts the given pairs before the run's own, so that they choose the yardsticks. */
    public Run withPairs(List<Pair> first) {
        return new Run(
                info,
                results,
                Stream.concat(first.stream(), pairs.stream()).distinct().toList(),
                series);
    }

    /** What a history keeps of this run. */
    public Run withoutTurns() {
        Map<BenchmarkId, Result> kept = new LinkedHashMap<>(results);
        kept.replaceAll((id, result) -> result.withoutTurns());
        return new Run(info, kept, pairs, series);
    }
}

package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Result;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Makes results of a table's rows, in which a benchmark's secondary metrics have rows of their own. */
final class Rows {
    /** A result, and the row of its score. */
    record Entry(Result result, Row row) {}

    private Rows() {}

    static List<Entry> read(List<Row> rows, Notation notation, double rounding) {
        List<Entry> entries = new ArrayList<>();
        Map<BenchmarkId, Map<String, Metric>> metricsById = new HashMap<>();
        Map<BenchmarkId, Row> orphans = new LinkedHashMap<>();
        for (Row row : rows) {
            BenchmarkId id = row.id(notation);
            Optional<String> label = row.label();
            if (label.isEmpty()) {
                // In a sorted sheet the secondary metrics may have come first.
                Map<String, Metric> metrics = new LinkedHashMap<>();
                metrics.put(MetricNames.SCORE, row.metric(notation, rounding));
                if (orphans.remove(id) != null) {
                    metrics.putAll(metricsById.getOrDefault(id, Map.of()));
                }
                metricsById.put(id, metrics);
                entries.add(new Entry(new Result(id, 0, metrics), row));
            } else {
                Map<String, Metric> metrics = metricsById.computeIfAbsent(id, absent -> {
                    orphans.put(id, row);
                    return new LinkedHashMap<>();
                });
                MetricNames.of(label.get(), id.method())
                        .ifPresent(name -> metrics.put(name, row.metric(notation, rounding)));
            }
        }
        orphans.forEach((id, row) -> {
            throw row.bad("a secondary metric has no row for its benchmark, " + id.name());
        });
        return entries;
    }
}

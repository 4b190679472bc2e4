package io.jbinder.jmh.internal.summary;

import io.jbinder.jmh.internal.suite.Case;
import io.jbinder.perf.internal.print.Figures;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.TextFiles;
import java.nio.file.Path;
import java.util.List;
import org.openjdk.jmh.util.ListStatistics;

/** Every metric in a run directory's JMH files, also those that perf-reports cannot judge and leaves out. */
final class Measurements {
    private final List<Json> entries;

    Measurements(Path runDirectory) {
        entries = roundFiles(runDirectory).stream()
                .flatMap(file -> Json.read(file).list().stream())
                .toList();
    }

    static List<Path> roundFiles(Path runDirectory) {
        return TextFiles.list(runDirectory).stream()
                .filter(file -> TextFiles.name(file).matches("round-\\d+\\.json"))
                .toList();
    }

    boolean has(Case measured) {
        return !rounds(measured).isEmpty();
    }

    /** The median of the rounds, with its unit; empty if it was not measured. */
    String figure(Case measured, String metric) {
        ListStatistics scores = new ListStatistics();
        String unit = "";
        for (Json entry : rounds(measured)) {
            Json json = metric.equals(MetricNames.SCORE)
                    ? entry.get("primaryMetric")
                    : entry.get("secondaryMetrics").get(metric);
            if (json.isPresent()) {
                scores.addValue(
                        MetricNames.isPercentile(metric)
                                ? medianIteration(json)
                                : json.get("score").number());
                unit = json.get("scoreUnit").text();
            }
        }
        return scores.getN() == 0 ? "" : Figures.value(scores.getPercentile(50), unit);
    }

    /** As in the table of ratios: one stalled turn would multiply the mean of a percentile. */
    private static double medianIteration(Json metric) {
        ListStatistics iterations = new ListStatistics();
        metric.get("rawData").list().forEach(fork -> fork.list().forEach(value -> iterations.addValue(value.number())));
        return iterations.getPercentile(50);
    }

    private List<Json> rounds(Case measured) {
        return entries.stream()
                .filter(entry -> measured.selector().matches(BenchmarkId.from(entry)))
                .toList();
    }
}

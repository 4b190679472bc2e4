package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Mode;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.RunInfo;
import io.jbinder.perf.internal.run.Unit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads what JMH writes for {@code -rf json}. */
final class JmhJson {
    private static final List<Double> PERCENTS = List.of(50.0, 90.0, 95.0, 99.0, 99.9, 99.99, 100.0);
    private static final Pattern INDENTATION = Pattern.compile("\\R {8,}+");

    private JmhJson() {}

    static Result result(Json entry) {
        if (!entry.get("primaryMetric").isPresent()) {
            throw entry.bad("has no primaryMetric, so this is not JMH's JSON");
        }
        BenchmarkId id = id(entry);
        int samples = entry.get("measurementIterations").integer(1)
                * Math.max(1, entry.get("forks").integer(1));
        Json primary = entry.get("primaryMetric");
        Map<String, Metric> metrics = new LinkedHashMap<>();
        LeftOutTurns leftOut = new LeftOutTurns(entry);
        putFromHistograms(primary, leftOut, metrics);
        metrics.computeIfAbsent(MetricNames.SCORE, name -> metric(name, primary, leftOut, samples));
        entry.get("secondaryMetrics")
                .fields(Function.identity())
                .forEach((label, json) -> MetricNames.of(label, id.method())
                        .ifPresent(
                                name -> metrics.computeIfAbsent(name, absent -> metric(name, json, leftOut, samples))));
        if (id.mode() == Mode.SAMPLE_TIME) {
            putFromSummary(primary, metrics);
        }
        return new Result(id, entry.get("measurementBatchSize").integer(0), metrics);
    }

    /** Old versions indent their JSON after each comma and bracket, even within a parameter's value. */
    private static BenchmarkId id(Json entry) {
        BenchmarkId id = BenchmarkId.from(entry);
        Map<String, String> params = new HashMap<>(id.params());
        params.replaceAll((name, value) -> INDENTATION.matcher(value).replaceAll(""));
        return new BenchmarkId(id.name(), id.mode(), id.threads(), params);
    }

    /** kotlinx-benchmark writes this format too, for targets that have no JVM and so no threads or forks. */
    static String setup(Json entry) {
        Stream<String> jvm = Stream.of(
                        "jvm", "jdkVersion", "vmName", "vmVersion", "configurationName", "compilationMode")
                .map(name -> entry.get(name).text(""));
        return jvm.collect(Collectors.joining(" "))
                + entry.get("threads").isPresent()
                + entry.get("measurementBatchSize").integer(1)
                + Reading.tuning(entry.get("jvmArgs").list().stream().map(Json::text));
    }

    /** JMH has named the JDK since 1.19. */
    static RunInfo info(Json entry) {
        String version = entry.get("jdkVersion").text("");
        return version.isEmpty()
                ? RunInfo.UNKNOWN
                : new RunInfo(
                        null, null, RunInfo.jdk(version, entry.get("vmName").text("")), null);
    }

    private static Metric metric(String name, Json json, LeftOutTurns leftOut, int samples) {
        List<double[]> forks = json.get("rawData").list().stream()
                .map(fork -> leftOut.filter(fork).stream()
                        .mapToDouble(Json::number)
                        .filter(Double::isFinite)
                        .toArray())
                .filter(iterations -> iterations.length > 0)
                .toList();
        return forks.isEmpty()
                ? Metrics.ofSummary(
                        unit(json),
                        json.get("score").number(),
                        json.get("scoreError").number(Double.NaN),
                        samples,
                        0)
                : Metrics.ofIterations(name, unit(json), forks);
    }

    /** A fork's percentile comes from all its samples, which the mean of its iterations' percentiles would not. */
    private static void putFromHistograms(Json primary, LeftOutTurns leftOut, Map<String, Metric> metrics) {
        List<List<Histogram>> iterations = primary.get("rawDataHistogram").list().stream()
                .map(fork -> leftOut.filter(fork).stream()
                        .map(Histogram::from)
                        .filter(histogram -> !histogram.isEmpty())
                        .toList())
                .filter(fork -> !fork.isEmpty())
                .toList();
        if (iterations.isEmpty()) {
            return;
        }
        List<Histogram> forks = iterations.stream().map(Histogram::sum).toList();
        Function<ToDoubleFunction<Histogram>, Metric> metric = statistic -> Metrics.ofForks(
                unit(primary),
                forks.stream().mapToDouble(statistic).toArray(),
                iterations.get(0).stream().mapToDouble(statistic).toArray());
        metrics.put(MetricNames.SCORE, metric.apply(Histogram::mean));
        for (double percent : PERCENTS) {
            metrics.put(MetricNames.ofPercent(percent), metric.apply(histogram -> histogram.percentile(percent)));
        }
    }

    private static void putFromSummary(Json primary, Map<String, Metric> metrics) {
        for (double percent : PERCENTS) {
            Json value = primary.get("scorePercentiles").get(String.valueOf(percent));
            if (value.isPresent()) {
                metrics.putIfAbsent(
                        MetricNames.ofPercent(percent),
                        Metrics.ofSummary(unit(primary), value.number(), Double.NaN, 1, 0));
            }
        }
    }

    private static Unit unit(Json metric) {
        return Unit.of(metric.get("scoreUnit").text());
    }
}

package io.jbinder.perf.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jbinder.perf.internal.compare.Comparison;
import io.jbinder.perf.internal.compare.Gauge;
import io.jbinder.perf.internal.peers.Peers;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Labels;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.stats.ChangePoints;
import io.jbinder.perf.internal.stats.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Each benchmark's history with its change points, as the JSON that the page's script reads. */
final class HistoryData {
    private static final List<String> METRICS =
            List.of(MetricNames.SCORE, MetricNames.MEDIAN, "p99", MetricNames.ALLOCATION);

    private HistoryData() {}

    static ObjectNode of(List<Run> runs) {
        // The latest run of a benchmark decides its yardstick and its units.
        Map<BenchmarkId, Run> latest = new LinkedHashMap<>();
        for (int i = runs.size() - 1; i >= 0; i--) {
            Run run = runs.get(i);
            run.results().keySet().forEach(id -> latest.putIfAbsent(id, run));
        }
        Labels labels = new Labels(latest.keySet());
        ObjectNode data = Json.object();
        data.putArray("runs")
                .addAll(runs.stream().map(run -> RunData.info(run.info())).toList());
        ArrayNode benchmarks = data.putArray("benchmarks");
        IdentityHashMap<Run, Peers> peers = new IdentityHashMap<>();
        latest.forEach((id, run) -> {
            ArrayNode trends = Json.object().arrayNode();
            Peers ofRun = peers.computeIfAbsent(run, Peers::of);
            for (Gauge gauge : gauges(id, ofRun)) {
                trend(gauge, run, runs, labels).ifPresent(trends::add);
            }
            if (!trends.isEmpty()) {
                benchmarks
                        .addObject()
                        .put("name", labels.of(id))
                        .put("peer", ofRun.isPeer(id))
                        .set("trends", trends);
            }
        });
        return data;
    }

    private static List<Gauge> gauges(BenchmarkId id, Peers peers) {
        List<Gauge> gauges = new ArrayList<>();
        peers.yardstick(id)
                .ifPresent(tie -> gauges.add(new Gauge(
                        id,
                        tie.pair().metric(),
                        Objects.requireNonNull(tie.peer()).id())));
        METRICS.forEach(metric -> gauges.add(new Gauge(id, metric, null)));
        return gauges;
    }

    private static Optional<ObjectNode> trend(Gauge gauge, Run latest, List<Run> runs, Labels labels) {
        String unit = gauge.own(latest).map(Metric::unit).orElse("");
        List<Integer> indexes = new ArrayList<>();
        DoubleStream.Builder levels = DoubleStream.builder();
        for (int i = 0; i < runs.size(); i++) {
            Run run = runs.get(i);
            Optional<Estimate> level =
                    gauge.own(run).filter(it -> it.unit().equals(unit)).flatMap(it -> gauge.read(run));
            if (level.isPresent()) {
                indexes.add(i);
                levels.add(level.get().centre());
            }
        }
        if (indexes.isEmpty()) {
            return Optional.empty();
        }
        double[] logarithms = levels.build().toArray();
        BenchmarkId peer = gauge.peer();
        String metric = gauge.isAllocation() ? "allocation" : gauge.metric();
        ObjectNode trend = Json.object()
                .put("name", peer == null ? metric : metric + " ratio to " + labels.of(peer))
                .put("unit", peer == null ? unit : "ratio")
                .put("higherIsBetter", latest.result(gauge.id()).orElseThrow().higherIsBetter(gauge.metric()));
        trend.set("runs", Json.tree(indexes));
        ArrayNode values = trend.putArray("values");
        DoubleStream.of(logarithms).forEach(it -> values.add(Json.figure(gauge.value(it))));
        trend.set("levels", levels(gauge, logarithms));
        return Optional.of(trend);
    }

    /** The stretches between change points: where each starts and ends, and its typical value. */
    private static ArrayNode levels(Gauge gauge, double[] logarithms) {
        List<Integer> ends = new ArrayList<>(
                ChangePoints.find(logarithms, Math.log1p(gauge.threshold(Comparison.DEFAULT_THRESHOLD))));
        ends.add(logarithms.length);
        ArrayNode levels = Json.object().arrayNode();
        int from = 0;
        for (int end : ends) {
            double level =
                    Estimate.of(Arrays.copyOfRange(logarithms, from, end)).centre();
            levels.addObject().put("first", from).put("last", end - 1).put("value", Json.figure(gauge.value(level)));
            from = end;
        }
        return levels;
    }
}

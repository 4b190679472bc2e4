package io.jbinder.perf.internal.history;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.RunInfo;
import io.jbinder.perf.internal.run.Series;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A run as a history stores it. Users keep these files for years: add fields, and never change one's meaning. */
public final class RunFormat {
    private RunFormat() {}

    public static Run from(Json json) {
        if (!json.get("results").isList()) {
            throw json.bad("has no results, so this is not a recorded run");
        }
        Map<BenchmarkId, Result> results = new LinkedHashMap<>();
        for (Json entry : json.checkVersion().get("results").list()) {
            Map<String, Metric> metrics = entry.get("metrics").fields(RunFormat::metric);
            if (!metrics.containsKey(MetricNames.SCORE)) {
                throw entry.bad("has no score");
            }
            BenchmarkId id = BenchmarkId.from(entry);
            results.put(id, new Result(id, entry.get("batchSize").integer(0), metrics));
        }
        return new Run(RunInfo.from(json), results, Pair.listFrom(json), Series.from(json.get("series")));
    }

    static String text(Run run) {
        ObjectNode json = run.info().toJson();
        ArrayNode results = json.putArray("results");
        for (Result result : run.results().values()) {
            ObjectNode entry = result.id().toJson().put("batchSize", result.batchSize());
            ObjectNode metrics = entry.putObject("metrics");
            result.metrics().forEach((name, metric) -> metrics.set(name, toJson(metric)));
            results.add(entry);
        }
        json.putArray("pairs").addAll(run.pairs().stream().map(Pair::toJson).toList());
        if (!run.series().isEmpty()) {
            json.set("series", Json.tree(run.series()));
        }
        return Json.pretty(json);
    }

    private static Metric metric(Json json) {
        List<Double> forks = json.get("forks").list().stream().map(Json::number).toList();
        if (forks.isEmpty()) {
            throw json.bad("has no forks");
        }
        return new Metric(
                json.get("unit").text(),
                forks,
                json.get("standardError").number(Double.NaN),
                json.get("iterations").integer(0));
    }

    private static ObjectNode toJson(Metric metric) {
        ObjectNode json = Json.object().put("unit", metric.unit());
        metric.forks().forEach(json.putArray("forks")::add);
        return Double.isNaN(metric.standardError())
                ? json
                : json.put("standardError", metric.standardError()).put("iterations", metric.iterations());
    }
}

package io.jbinder.perf.internal.print;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jbinder.perf.internal.compare.Comparison;
import io.jbinder.perf.internal.compare.Finding;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Unit;

/** A comparison for scripts. It has every metric, and null where a figure does not exist. */
public final class ComparisonJson {
    private ComparisonJson() {}

    public static String of(Comparison comparison) {
        ObjectNode json = Json.versioned().put("regression", comparison.hasRegression());
        json.put("undecided", comparison.whyUndecided().orElse(null));
        json.set("warnings", Json.tree(comparison.warnings()));
        ArrayNode benchmarks = json.putArray("benchmarks");
        for (Comparison.Row row : comparison.benchmarks()) {
            ObjectNode entry = row.id().toJson().put("verdict", row.verdict().words());
            ArrayNode metrics = entry.putArray("metrics");
            for (Finding finding : row.findings()) {
                BenchmarkId peer = finding.gauge().peer();
                ObjectNode metric = figures(finding)
                        .put("verdict", finding.verdict().words())
                        .put("note", finding.note());
                metric.set("ratioTo", peer == null ? null : peer.toJson());
                metrics.add(metric);
            }
            benchmarks.add(entry);
        }
        ArrayNode peers = json.putArray("peers");
        for (Finding finding : comparison.peers()) {
            ObjectNode entry = finding.gauge().id().toJson();
            entry.setAll(figures(finding));
            peers.add(entry);
        }
        return Json.pretty(json);
    }

    private static ObjectNode figures(Finding finding) {
        boolean bytes = finding.gauge().isAllocation();
        double scale = bytes ? 1 : 100;
        ObjectNode json = Json.object()
                .put("metric", finding.gauge().metric())
                .put("unit", finding.unit())
                .put("before", Json.figure(finding.before()))
                .put("after", Json.figure(finding.after()))
                .put("changeUnit", bytes ? Unit.BYTES : "%")
                .put("change", Json.figure(scale * finding.change()));
        json.putArray("interval").add(Json.figure(scale * finding.low())).add(Json.figure(scale * finding.high()));
        return json;
    }
}

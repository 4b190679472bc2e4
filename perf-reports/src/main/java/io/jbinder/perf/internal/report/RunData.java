package io.jbinder.perf.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jbinder.perf.internal.peers.PeerRatio;
import io.jbinder.perf.internal.print.Figures;
import io.jbinder.perf.internal.print.RatioTable;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Labels;
import io.jbinder.perf.internal.run.Machine;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.RunInfo;
import java.time.Instant;
import java.util.List;
import java.util.Objects;

/** What the page shows of one run, as the JSON that its script reads. */
final class RunData {
    private static final List<String> COLUMNS =
            List.of(MetricNames.SCORE, MetricNames.MEDIAN, "p99", "p99.9", MetricNames.CPU, MetricNames.ALLOCATION);

    private RunData() {}

    static ObjectNode of(Run run) {
        Labels labels = new Labels(run.results().keySet());
        ObjectNode data = Json.object();
        data.set("run", info(run.info()));
        data.putArray("ratios")
                .addAll(PeerRatio.of(run).stream().map(RunData::ratio).toList());
        LatencyCharts charts = new LatencyCharts(run, labels);
        data.set("percentiles", Json.tree(charts.byPercentile()));
        data.set("sizes", Json.tree(charts.bySize()));
        data.set("series", Json.tree(run.series()));
        ArrayNode results = data.putArray("results");
        for (Result result : run.results().values()) {
            ArrayNode row = results.addArray().add(labels.of(result.id()));
            COLUMNS.forEach(name -> row.add(result.metric(name)
                    .map(metric -> Figures.value(metric.median(), metric.unit()))
                    .orElse("")));
            row.add(result.id().mode().label()).add(result.score().forks().size());
        }
        return data;
    }

    static ObjectNode info(RunInfo info) {
        Instant time = info.time();
        Machine machine = info.machine();
        return Json.object()
                .put("time", time == null ? "" : time.toString())
                .put("commit", info.shortCommit())
                .put("jdk", Objects.requireNonNullElse(info.jdk(), ""))
                .put("machine", machine == null ? "" : machine.describe());
    }

    private static ObjectNode ratio(PeerRatio ratio) {
        return Json.object()
                .put("title", ratio.title())
                .put("peerName", ratio.peerName())
                .put("metric", ratio.metricName())
                .put("ours", Figures.value(ratio.ours(), ratio.unit()))
                .put("peer", Figures.value(ratio.peer(), ratio.unit()))
                .put("ratio", Json.figure(ratio.ratio()))
                .put("ratioText", Figures.ratio(ratio.ratio()))
                .put("lowest", Json.figure(ratio.lowest()))
                .put("highest", Json.figure(ratio.highest()))
                .put("ahead", ratio.isAhead())
                .put("target", Json.figure(ratio.pair().target()))
                .put("targetText", RatioTable.target(ratio))
                .put("outcome", RatioTable.outcome(ratio));
    }
}

package io.jbinder.perf.internal.run;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The content of {@code series.json}: the curves that JMH's format has no place for. */
public record Series(List<LoadCurve> load, List<PoolCurve> pool) {
    public static final String FILE = "series.json";
    public static final Series NONE = new Series(List.of(), List.of());

    /** Latency against offered load. */
    public record LoadCurve(String name, List<LoadPoint> points) {}

    /** One step of load, with its latency by percentile: "p50", "p99" and so on. */
    public record LoadPoint(double offeredPerSecond, double achievedPerSecond, Map<String, Double> latencyNs) {}

    /** The size of a thread pool against time. */
    public record PoolCurve(String name, List<PoolPoint> points) {}

    public record PoolPoint(double seconds, int threads, double offeredPerSecond) {}

    public static Series from(Json json) {
        return new Series(
                json.get("load").list().stream()
                        .map(curve -> new LoadCurve(curve.get("name").text(), points(curve, Series::loadPoint)))
                        .toList(),
                json.get("pool").list().stream()
                        .map(curve -> new PoolCurve(curve.get("name").text(), points(curve, Series::poolPoint)))
                        .toList());
    }

    public void write(Path runDirectory) throws IOException {
        ObjectNode json = Json.versioned();
        json.setAll((ObjectNode) Json.tree(this));
        TextFiles.writeAtomically(runDirectory.resolve(FILE), Json.pretty(json));
    }

    @JsonIgnore
    public boolean isEmpty() {
        return load.isEmpty() && pool.isEmpty();
    }

    private static <T> List<T> points(Json curve, Function<Json, T> reader) {
        return curve.get("points").list().stream().map(reader).toList();
    }

    private static LoadPoint loadPoint(Json json) {
        return new LoadPoint(
                json.get("offeredPerSecond").number(),
                json.get("achievedPerSecond").number(),
                json.get("latencyNs").fields(Json::number));
    }

    private static PoolPoint poolPoint(Json json) {
        return new PoolPoint(
                json.get("seconds").number(),
                json.get("threads").integer(),
                json.get("offeredPerSecond").number(Double.NaN));
    }
}

package io.jbinder.perf.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Machine;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.RunInfo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.hipparchus.stat.StatUtils;

/** Made-up results in JMH's JSON, and runs read from them. */
public final class Samples {
    public static final Machine LAPTOP = new Machine("Laptop CPU", 8, "Linux", "amd64");
    public static final Machine RUNNER = new Machine("Runner CPU", 2, "Linux", "amd64");

    private final ArrayNode entries = Json.object().arrayNode();
    private ObjectNode last = Json.object();

    /** An average time in nanoseconds, with one iteration for each fork. */
    public Samples time(String name, double... forks) {
        return add(name, "avgt", "ns/op", forks);
    }

    public Samples add(String name, String mode, String unit, double... forks) {
        last = entries.addObject().put("benchmark", name).put("mode", mode).put("threads", 1);
        last.set("primaryMetric", metric(unit, forks));
        return this;
    }

    public Samples param(String name, String value) {
        last.withObjectProperty("params").put(name, value);
        return this;
    }

    public Samples secondary(String name, String unit, double... forks) {
        last.withObjectProperty("secondaryMetrics").set(name, metric(unit, forks));
        return this;
    }

    public Samples secondaryIterations(String name, String unit, double[]... forks) {
        last.withObjectProperty("secondaryMetrics")
                .set(name, metric(unit, forks[0]).set("rawData", Json.tree(forks)));
        return this;
    }

    public Samples field(String name, Object value) {
        last.set(name, Json.tree(value));
        return this;
    }

    /** Replaces the forks of the last benchmark. */
    public Samples iterations(double[]... forks) {
        last.withObjectProperty("primaryMetric").set("rawData", Json.tree(forks));
        return this;
    }

    public String json() {
        return entries.toPrettyString();
    }

    public Run run(Pair... pairs) {
        try {
            Path folder = Files.createTempDirectory("samples");
            Path file = Files.writeString(folder.resolve("results.json"), json());
            try {
                return RunReader.read(file).withPairs(List.of(pairs));
            } finally {
                Files.delete(file);
                Files.delete(folder);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Five forks within 1% of {@code level}. */
    public static double[] steady(double level) {
        return DoubleStream.of(1, 0.99, 1.01, 0.995, 1.005)
                .map(it -> it * level)
                .toArray();
    }

    public static double[] noisy(Random random, int forks, double level, double spread) {
        return DoubleStream.generate(() -> level * Math.exp(spread * random.nextGaussian()))
                .limit(forks)
                .toArray();
    }

    public static RunInfo info(int day, Machine machine) {
        return new RunInfo(
                Instant.parse("2026-01-01T00:00:00Z").plus(day, ChronoUnit.DAYS), "commit" + day, "17", machine);
    }

    private static ObjectNode metric(String unit, double[] forks) {
        ObjectNode metric = Json.object()
                .put("score", StatUtils.mean(forks))
                .put("scoreError", "NaN")
                .put("scoreUnit", unit);
        ArrayNode raw = metric.putArray("rawData");
        DoubleStream.of(forks).forEach(fork -> raw.addArray().add(fork));
        return metric;
    }
}

package io.jbinder.jmh.internal.summary;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jbinder.jmh.internal.rig.FileTrees;
import io.jbinder.perf.internal.report.RatioChart;
import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Machine;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.RunInfo;
import io.jbinder.perf.internal.run.Series;
import io.jbinder.perf.internal.run.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Makes a run the published one: the stored results, the chart, and the tables in the manual. */
public final class Publisher {
    static final String BEGIN = "<!-- Results: jmh/publish writes from here to the end mark. -->";
    static final String END = "<!-- End of results. -->";

    private Publisher() {}

    /** Takes the run directory and the checkout. */
    public static void main(String[] args) {
        try {
            publish(Path.of(args[0]), Path.of(args[1]));
        } catch (IOException | BadInputException e) {
            System.err.println("publish: " + e.getMessage());
            System.exit(1);
        }
    }

    static void publish(Path runDirectory, Path checkout) throws IOException {
        // All is read before anything is written, so a bad run replaces nothing, and the stored one can be the source.
        Summary summary = new Summary(runDirectory);
        Path manual = checkout.resolve("docs/performance.md");
        String page = withResults(manual, provenance(summary.run().info(), runDirectory) + "\n\n" + summary.markdown());
        String chart = RatioChart.svg(summary.run());
        Map<String, String> files = new TreeMap<>();
        for (Path round : Measurements.roundFiles(runDirectory)) {
            files.put(TextFiles.name(round), withoutLocalPaths(round));
        }
        for (String name : List.of(RunInfo.FILE, Pair.FILE, Series.FILE)) {
            if (Files.exists(runDirectory.resolve(name))) {
                files.put(name, TextFiles.read(runDirectory.resolve(name)));
            }
        }

        Path stored = checkout.resolve("perf-reports/results");
        FileTrees.delete(stored);
        Files.createDirectories(stored);
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.writeString(stored.resolve(file.getKey()), file.getValue());
        }
        Files.writeString(checkout.resolve("docs/ratios.svg"), chart);
        Files.writeString(manual, page);
    }

    private static String withResults(Path manual, String results) {
        String page = TextFiles.read(manual);
        int begin = page.indexOf(BEGIN);
        int end = page.indexOf(END, begin);
        if (begin < 0 || end < 0) {
            throw new BadInputException(manual + ": the marks around the results are missing");
        }
        return page.substring(0, begin) + BEGIN + "\n\n" + results + "\n" + page.substring(end);
    }

    private static String provenance(RunInfo info, Path runDirectory) {
        Machine machine = info.machine();
        return "Measured on " + (machine == null ? "an unknown machine" : machine.describe()) + ", with JDK "
                + info.jdk() + ", as the median of "
                + Measurements.roundFiles(runDirectory).size() + " rounds.";
    }

    /** JMH records the path of java, and the options that name the scratch folders. */
    private static String withoutLocalPaths(Path round) throws IOException {
        JsonNode entries = new ObjectMapper().readTree(round.toFile());
        for (JsonNode entry : entries) {
            List<String> options = new ArrayList<>();
            entry.path("jvmArgs").forEach(option -> options.add(option.asText()));
            options.removeIf(option -> option.contains("=/"));
            ((ObjectNode) entry).put("jvm", "java").set("jvmArgs", Json.tree(options));
        }
        return Json.pretty(entries);
    }
}

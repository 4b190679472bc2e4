package io.jbinder.perf.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.Spellings;
import io.jbinder.perf.internal.run.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One HTML page that holds its data, styles and scripts, and so opens offline. */
public final class Report {
    public static final String FILE = "report.html";

    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.common.min.js";
    private static final Pattern SLOT = Pattern.compile("/\\*(\\w+)\\*/");

    private Report() {}

    /** Writes the report of a run into its directory, and returns the page. */
    public static Path write(Path runDirectory) throws IOException {
        Path page = runDirectory.resolve(FILE);
        write(RunReader.read(runDirectory), List.of(), page);
        return page;
    }

    /** Writes the report of {@code run}, with trends drawn from {@code history}, oldest first. */
    public static void write(Run run, List<Run> history, Path page) throws IOException {
        ObjectNode data = RunData.of(run);
        data.set(
                "history",
                HistoryData.of(
                        history.stream().map(it -> Spellings.align(it, run)).toList()));
        Map<String, String> slots = Map.of(
                "style", resource("report.css"),
                "echarts", resource(ECHARTS),
                "charts", resource("charts.js"),
                "report", resource("report.js"),
                // With no "<" in it, no name can end the script element or open a comment.
                "data", data.toString().replace("<", "\\u003c"));
        String html = SLOT.matcher(resource("report.html"))
                .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
        TextFiles.writeAtomically(page, html);
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Report.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IOException(name + " is not on the class path");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}

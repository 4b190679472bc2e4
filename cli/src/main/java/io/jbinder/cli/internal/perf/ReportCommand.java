package io.jbinder.cli.internal.perf;

import io.jbinder.perf.internal.history.History;
import io.jbinder.perf.internal.print.Escape;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.report.RatioChart;
import io.jbinder.perf.internal.report.Report;
import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Writes one HTML page that opens offline, from a run, a history or both.")
final class ReportCommand extends PerfSubcommand {
    @Parameters(
            arity = "0..*",
            paramLabel = "RESULTS",
            showDefaultValue = Visibility.NEVER,
            description = "Run directories, or JMH's result files or logs. Without any, the history's latest run.")
    private List<Path> results = new ArrayList<>();

    @Option(
            names = "--history",
            paramLabel = "DIR",
            description = "The history to draw; " + PerfCommand.DEFAULT_HISTORY + " if there are no RESULTS.")
    private @Nullable Path history;

    @Option(names = "--out", paramLabel = "FILE", description = "The page to write; report.html unless given.")
    private @Nullable Path page;

    @Option(
            names = "--svg",
            paramLabel = "FILE",
            description = "Write the headline ratios as a static chart, and the page only if --out is given.")
    private @Nullable Path svg;

    @Mixin
    private PeerOptions peers = new PeerOptions();

    @Override
    int run() throws IOException {
        if (history == null && results.size() == 1 && History.isHistory(results.get(0))) {
            history = results.remove(0);
        }
        List<Run> runs = new ArrayList<>();
        if (history != null || results.isEmpty()) {
            Path folder = history == null ? Path.of(PerfCommand.DEFAULT_HISTORY) : history;
            runs.addAll(new History(folder).runs());
            if (runs.isEmpty() && (results.isEmpty() || !Files.isDirectory(folder))) {
                throw new BadInputException(folder + ": holds no recorded runs; name RESULTS, or use perf record");
            }
        }
        Run run = peers.applyTo(results.isEmpty() ? runs.remove(runs.size() - 1) : RunReader.read(results));
        boolean recorded =
                !results.isEmpty() && runs.stream().anyMatch(it -> it.results().equals(run.results()));
        if (!recorded && (results.isEmpty() || history != null)) {
            runs.add(run);
        }
        if (svg != null) {
            TextFiles.writeAtomically(svg, RatioChart.svg(run));
            printPath(svg);
        }
        if (svg == null || page != null) {
            Path file = page == null ? Path.of(Report.FILE) : page;
            Report.write(run, runs, file);
            printPath(file);
        }
        return OK;
    }

    private void printPath(Path file) {
        print(Escape.terminal(file.toAbsolutePath().normalize().toString()) + "\n");
    }
}

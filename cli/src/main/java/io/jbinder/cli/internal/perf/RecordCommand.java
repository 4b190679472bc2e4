package io.jbinder.cli.internal.perf;

import io.jbinder.perf.internal.history.History;
import io.jbinder.perf.internal.print.Escape;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.RunInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "record", description = "Adds a run to a history folder.")
final class RecordCommand extends PerfSubcommand {
    @Parameters(
            arity = "1..*",
            paramLabel = "RESULTS",
            showDefaultValue = Visibility.NEVER,
            description = "Run directories, or JMH's result files or logs. Together they make one run.")
    private List<Path> results = new ArrayList<>();

    @Option(names = "--history", paramLabel = "DIR", description = "The history folder.")
    private Path history = Path.of(PerfCommand.DEFAULT_HISTORY);

    @Option(names = "--commit", paramLabel = "ID", description = "The commit, if not the run's own or HEAD.")
    private @Nullable String commit;

    @Option(names = "--time", paramLabel = "TIME", description = "When it was measured, as 2026-01-31T12:00:00Z.")
    private @Nullable Instant time;

    @Mixin
    private PeerOptions peers = new PeerOptions();

    @Override
    int run() throws IOException {
        Run run = peers.applyTo(RunReader.read(results));
        // The JDK that runs this command need not be the one that ran the benchmarks, so it is never assumed.
        RunInfo here = RunInfo.capture(Path.of("").toAbsolutePath());
        RunInfo info = new RunInfo(time, commit, null, null)
                .orElse(run.info())
                .orElse(new RunInfo(here.time(), here.commit(), null, here.machine()));
        Path file = new History(history).add(run.with(info));
        int count = run.results().size();
        print("Recorded " + count + (count == 1 ? " benchmark in " : " benchmarks in ")
                + Escape.terminal(file.toString()) + "\n");
        return OK;
    }
}

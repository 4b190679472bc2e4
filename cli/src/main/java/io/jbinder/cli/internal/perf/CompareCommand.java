package io.jbinder.cli.internal.perf;

import io.jbinder.perf.internal.history.History;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Machine;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.RunInfo;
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

@Command(
        name = "compare",
        description = "Compares a run with an older one, or with its history.",
        footer = "%nExits 0 for no regression, 1 for a regression, and 2 for unusable input or no verdict.")
final class CompareCommand extends PerfSubcommand {
    @Parameters(
            arity = "1..2",
            paramLabel = "[OLD] NEW",
            hideParamSyntax = true,
            showDefaultValue = Visibility.NEVER,
            description = "Run directories, or JMH's result files or logs. Without OLD, the history stands in for it.")
    private List<Path> runs = new ArrayList<>();

    @Option(
            names = "--history",
            paramLabel = "DIR",
            description = "The history folder; " + PerfCommand.DEFAULT_HISTORY + " unless given.")
    private @Nullable Path history;

    @Option(
            names = "--paired",
            showDefaultValue = Visibility.NEVER,
            description = "OLD and NEW took turns: judge each fork against its partner.")
    private boolean paired;

    @Mixin
    private PeerOptions peers = new PeerOptions();

    @Mixin
    private VerdictOptions verdicts = new VerdictOptions();

    @Override
    int run() {
        verdicts.check();
        if (runs.size() == 2 && history != null) {
            throw new BadInputException("give either OLD or --history, not both");
        }
        if (runs.size() == 1) {
            return againstHistory(history == null ? Path.of(PerfCommand.DEFAULT_HISTORY) : history);
        }
        Path old = runs.get(0);
        return History.isHistory(old)
                ? againstHistory(old)
                : verdicts.judge(RunReader.read(old), newRun(), paired, this::print);
    }

    private int againstHistory(Path folder) {
        if (paired) {
            throw new BadInputException("--paired needs two runs, and no history");
        }
        Run run = newRun();
        // A mistyped folder must not pass every build; an empty one is a history that is about to begin.
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(folder + ": no such history folder; perf record creates it");
        }
        // As record does, take a bare JMH file to come from this machine.
        run = run.with(run.info().orElse(new RunInfo(null, null, null, Machine.current())));
        return verdicts.judge(new History(folder).runsOtherThan(run), run, this::print);
    }

    private Run newRun() {
        return peers.applyTo(RunReader.read(runs.get(runs.size() - 1)));
    }
}

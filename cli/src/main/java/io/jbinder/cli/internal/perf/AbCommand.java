package io.jbinder.cli.internal.perf;

import io.jbinder.cli.internal.Installation;
import io.jbinder.perf.internal.ab.AbExperiment;
import io.jbinder.perf.internal.run.BadInputException;
import java.io.IOException;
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
        name = "ab",
        description = "Runs two builds of JBinder in turns, and compares. Commits are built in scratch worktrees.",
        footer = "%nExits as compare does.")
final class AbCommand extends PerfSubcommand {
    @Parameters(
            index = "0",
            paramLabel = "OLD_REF",
            showDefaultValue = Visibility.NEVER,
            description = "A commit, or the folder of a checkout or a distribution.")
    private String oldRef = "";

    @Parameters(index = "1", paramLabel = "NEW_REF", showDefaultValue = Visibility.NEVER, description = "Another.")
    private String newRef = "";

    @Parameters(
            index = "2..*",
            paramLabel = "SUITE",
            showDefaultValue = Visibility.NEVER,
            description = "The suites to run, as for bench. Options for bench go after --.")
    private List<String> benchArguments = new ArrayList<>();

    @Option(names = "--rounds", paramLabel = "N", description = "How often each build runs.")
    private int rounds = 10;

    @Option(names = "--out", paramLabel = "DIR", description = "Keep the two runs in DIR/old and DIR/new.")
    private @Nullable Path out;

    @Mixin
    private VerdictOptions verdicts = new VerdictOptions();

    @Override
    int run() throws IOException {
        verdicts.check();
        if (rounds < 2) {
            throw new BadInputException("--rounds is " + rounds + ", and should be 2 or more");
        }
        try (AbExperiment experiment = new AbExperiment(Installation.home(), this::tell)) {
            AbExperiment.Outcome outcome = experiment.run(oldRef, newRef, rounds, benchArguments, out);
            return verdicts.judge(outcome.before(), outcome.after(), outcome.paired(), this::print);
        }
    }
}

package io.jbinder.cli.internal.perf;

import io.jbinder.cli.internal.Installation;
import io.jbinder.perf.internal.ab.AbExperiment;
import io.jbinder.perf.internal.run.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "ab",
        description = "Builds two commits of JBinder in scratch worktrees, runs them in turns, and compares.",
        footer = "%nExits as compare does.")
final class AbCommand extends PerfSubcommand {
    @Parameters(index = "0", paramLabel = "OLD_REF", showDefaultValue = Visibility.NEVER, description = "A commit.")
    private String oldRef = "";

    @Parameters(index = "1", paramLabel = "NEW_REF", showDefaultValue = Visibility.NEVER, description = "Another.")
    private String newRef = "";

    @Parameters(
            index = "2..*",
            paramLabel = "SUITE",
            showDefaultValue = Visibility.NEVER,
            description = "The suites to run, as for bench. Options for bench go after --.")
    private List<String> benchArguments = new ArrayList<>();

    @Option(names = "--rounds", paramLabel = "N", description = "How often each commit runs.")
    private int rounds = 10;

    @Mixin
    private VerdictOptions verdicts = new VerdictOptions();

    @Override
    int run() throws IOException {
        verdicts.check();
        if (rounds < 2) {
            throw new BadInputException("--rounds is " + rounds + ", and should be 2 or more");
        }
        Path checkout = Installation.home();
        if (!Files.isRegularFile(checkout.resolve("jbinder"))) {
            throw new BadInputException(checkout + " is no checkout of JBinder; run the ./jbinder of one");
        }
        try (AbExperiment experiment = new AbExperiment(checkout, this::tell)) {
            AbExperiment.Outcome outcome = experiment.run(oldRef, newRef, rounds, benchArguments);
            return verdicts.judge(List.of(outcome.before()), outcome.after(), this::print);
        }
    }
}

package io.jbinder.cli.internal.perf;

import io.jbinder.cli.internal.Installation;
import io.jbinder.perf.internal.ab.AbExperiment;
import io.jbinder.perf.internal.ab.JarExperiment;
import io.jbinder.perf.internal.ab.Recipe;
import io.jbinder.perf.internal.run.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "ab",
        description = "Runs two JMH jars, or two builds of a project, in short turns, and compares.",
        footer = {
            "%nExamples:",
            "  jbinder perf ab old.jar new.jar -- Parse -p size=1000",
            "  jbinder perf ab main HEAD --build 'mvn package' --jar target/benchmarks.jar",
            "  jbinder perf ab main HEAD echo",
            "%nExits as compare does."
        })
final class AbCommand extends PerfSubcommand {
    private static final int JAR_ROUNDS = 6;
    private static final int JBINDER_ROUNDS = 10;
    private static final int MAX_ROUNDS_FACTOR = 4;
    private static final int ROUNDS_LIMIT = 9999;

    @Parameters(
            index = "0",
            paramLabel = "OLD",
            showDefaultValue = Visibility.NEVER,
            description = "A JMH jar, a commit, or the folder of a checkout. Without --build, a commit or a folder is"
                    + " one of JBinder.")
    private String oldName = "";

    @Parameters(index = "1", paramLabel = "NEW", showDefaultValue = Visibility.NEVER, description = "Another.")
    private String newName = "";

    @Parameters(
            index = "2..*",
            paramLabel = "ARGUMENT",
            showDefaultValue = Visibility.NEVER,
            description = "For JMH, or for JBinder's bench: what to run, and after -- any options.")
    private List<String> arguments = new ArrayList<>();

    @Option(names = "--build", paramLabel = "COMMAND", description = "The shell command that builds the JMH jar.")
    private @Nullable String build;

    @Option(names = "--jar", paramLabel = "FILE", description = "The jar that --build makes. Its name may hold a *.")
    private @Nullable String jar;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Forks for each side: " + JAR_ROUNDS + " for jars and " + JBINDER_ROUNDS
                    + " for JBinder, unless given.")
    private @Nullable Integer rounds;

    @Option(
            names = "--max-rounds",
            paramLabel = "N",
            description = "For jars: add rounds up to this many while a verdict is too noisy; " + MAX_ROUNDS_FACTOR
                    + " times --rounds unless given.")
    private @Nullable Integer maxRounds;

    @Option(names = "--out", paramLabel = "DIR", description = "Keep the two runs in DIR/old and DIR/new.")
    private @Nullable Path out;

    @Mixin
    private VerdictOptions verdicts = new VerdictOptions();

    @Override
    int run() throws IOException {
        verdicts.check();
        if ((build == null) != (jar == null)) {
            throw new BadInputException("--build and --jar go together: the command, and the jar that it makes");
        }
        Recipe recipe = build == null || jar == null ? null : new Recipe(build, jar);
        boolean namesAJar = Stream.of(oldName, newName)
                .anyMatch(name -> name.toLowerCase(Locale.ROOT).endsWith(".jar"));
        AbExperiment.Outcome outcome = recipe != null || namesAJar ? runJars(recipe) : runJBinder();
        return verdicts.judge(outcome.before(), outcome.after(), outcome.paired(), this::print);
    }

    private AbExperiment.Outcome runJars(@Nullable Recipe recipe) throws IOException {
        int cap = count("--max-rounds", maxRounds, 2, ROUNDS_LIMIT);
        int least = count("--rounds", rounds, 2, Math.min(JAR_ROUNDS, cap));
        int most = count("--max-rounds", maxRounds, least, Math.min(MAX_ROUNDS_FACTOR * least, ROUNDS_LIMIT));
        JarExperiment.Limits limits = new JarExperiment.Limits(least, most, verdicts.threshold());
        try (JarExperiment experiment =
                new JarExperiment(Path.of("").toAbsolutePath(), limits, arguments, this::tell)) {
            return experiment.run(oldName, newName, recipe, out);
        }
    }

    private AbExperiment.Outcome runJBinder() throws IOException {
        if (maxRounds != null) {
            throw new BadInputException("--max-rounds is for JMH jars; builds of JBinder run --rounds rounds");
        }
        int count = count("--rounds", rounds, 2, JBINDER_ROUNDS);
        try (AbExperiment experiment = new AbExperiment(Installation.home(), this::tell)) {
            return experiment.run(oldName, newName, count, arguments, out);
        }
    }

    private static int count(String option, @Nullable Integer given, int least, int otherwise) {
        if (given == null) {
            return otherwise;
        }
        if (given < least || given > ROUNDS_LIMIT) {
            throw new BadInputException(
                    option + " is " + given + ", and should be " + least + " or more, up to " + ROUNDS_LIMIT);
        }
        return given;
    }
}

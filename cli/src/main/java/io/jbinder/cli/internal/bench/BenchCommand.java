package io.jbinder.cli.internal.bench;

import io.jbinder.cli.internal.CommandException;
import io.jbinder.cli.internal.Installation;
import io.jbinder.jmh.internal.run.Plan;
import io.jbinder.jmh.internal.run.Session;
import io.jbinder.jmh.internal.suite.Suites;
import io.jbinder.jmh.internal.summary.Summary;
import io.jbinder.perf.internal.ab.AbExperiment;
import io.jbinder.perf.internal.report.Report;
import io.jbinder.perf.internal.run.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "bench",
        description = "Measure JBinder beside its peers. With no suite, the headline table in about two minutes.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  jbinder bench",
            "  jbinder bench echo oneway --rounds 5",
            "  jbinder bench 4k --rounds 1 --time 5 --profile cpu",
            "  jbinder bench paced --jvm-option=-Djbinder.wait=spin"
        })
public final class BenchCommand implements Callable<Integer> {
    private static final int MAX_ROUNDS = 999;
    private static final double MIN_SECONDS = 0.01;
    private static final double MAX_SECONDS = 3600;

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Parameters(paramLabel = "SUITE", completionCandidates = SuiteNames.class, description = "Suites to run.")
    List<String> suites = new ArrayList<>();

    @Option(names = "--list", description = "List the suites.")
    boolean list;

    @Option(names = "--full", description = "Run every suite: about 15 minutes.")
    boolean full;

    @Option(names = "--out", paramLabel = "DIR", description = "A new or empty folder for the results and the report.")
    @Nullable
    Path out;

    @Option(names = "--rounds", paramLabel = "N", description = "Forks for each case (default: ${DEFAULT-VALUE}).")
    int rounds = 3;

    @Option(
            names = "--warmup",
            paramLabel = "SECONDS",
            description = "Warm-up of a fork, once its JIT has gone quiet (default: ${DEFAULT-VALUE}).")
    double warmUpSeconds = 0.5;

    @Option(
            names = "--time",
            paramLabel = "SECONDS",
            description = "Measured time of a fork (default: ${DEFAULT-VALUE}).")
    double measuredSeconds = 1;

    @Option(names = "--jvm-option", paramLabel = "OPTION", description = "An option for every measured JVM.")
    List<String> jvmOptions = new ArrayList<>();

    @Option(
            names = "--profile",
            paramLabel = "EVENT",
            description = "Run async-profiler on both sides, with an event such as cpu, wall or alloc.")
    @Nullable
    String profileEvent;

    @Option(
            names = "--jmh-profiler",
            paramLabel = "NAME[:OPTIONS]",
            description = "Add one of JMH's profilers, such as gc, stack or perfasm. It reports in jmh.log.")
    List<String> profilers = new ArrayList<>();

    @Option(
            names = AbExperiment.TAKE_TURNS,
            paramLabel = "SOCKET",
            description = "For perf ab: take turns with another build, and leave out the peers.")
    @Nullable
    String referee;

    static final class SuiteNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Suites.names().iterator();
        }
    }

    @Override
    public Integer call() throws IOException {
        PrintWriter console = spec.commandLine().getOut();
        if (list) {
            Suites.ALL.forEach(suite -> console.printf("%-11s %s%n", suite.name(), suite.description()));
            return 0;
        }
        checkOptions();
        boolean headline = suites.isEmpty() && !full;
        Path folder = runDirectory();
        boolean complete = Session.run(new Plan(
                full ? Suites.names() : headline ? List.of(Suites.HEADLINE.name()) : suites,
                rounds,
                warmUpSeconds,
                measuredSeconds,
                jvmOptions,
                profilers,
                profileEvent,
                referee,
                Installation.home().toString(),
                folder.toString()));
        if (!Files.isDirectory(folder)) {
            throw new CommandException("the run broke off");
        }
        String failure = "a benchmark failed; see " + folder.resolve("jmh.log");
        try {
            Summary summary = new Summary(folder);
            console.println();
            console.println(headline ? summary.headline() : summary.terminal());
        } catch (BadInputException nothingMeasured) {
            throw new CommandException(
                    complete ? String.valueOf(nothingMeasured.getMessage()) : failure, nothingMeasured);
        }
        console.println("Report: " + Report.write(folder));
        if (!complete) {
            throw new CommandException(failure);
        }
        return 0;
    }

    private void checkOptions() {
        require(!full || suites.isEmpty(), "--full runs every suite, so name none");
        for (String suite : suites) {
            require(
                    Suites.names().contains(suite),
                    "unknown suite '" + suite + "'; there are " + String.join(", ", Suites.names()));
        }
        require(rounds >= 1 && rounds <= MAX_ROUNDS, "--rounds must be from 1 to " + MAX_ROUNDS + ", not " + rounds);
        requireSeconds("--warmup", warmUpSeconds, 0);
        requireSeconds("--time", measuredSeconds, MIN_SECONDS);
    }

    private void requireSeconds(String option, double seconds, double least) {
        require(
                seconds >= least && seconds <= MAX_SECONDS,
                option + " must be from " + least + " to " + MAX_SECONDS + " seconds, not " + seconds);
    }

    private void require(boolean condition, String message) {
        if (!condition) {
            throw new ParameterException(spec.commandLine(), message);
        }
    }

    /** Checked now, so that no run is lost at its end; created only then, so that Ctrl-C leaves nothing. */
    private Path runDirectory() throws IOException {
        Path folder = (out == null ? defaultRunDirectory() : out).toAbsolutePath();
        Path existing = folder;
        while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
            existing = Objects.requireNonNull(existing.getParent());
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new CommandException("cannot write results in " + existing + "; choose a folder with --out");
        }
        if (existing.equals(folder)) {
            try (Stream<Path> files = Files.list(folder)) {
                if (files.findAny().isPresent()) {
                    throw new CommandException(folder + " is not empty; results of two runs would mix");
                }
            }
        }
        return folder;
    }

    private static Path defaultRunDirectory() {
        String name = LocalDateTime.now(ZoneId.systemDefault())
                .format(DateTimeFormatter.ofPattern("'bench-'yyyyMMdd-HHmmss", Locale.ROOT));
        Path build = Installation.home().resolve("target");
        return Files.isDirectory(build) ? build.resolve(name) : Path.of(name);
    }
}

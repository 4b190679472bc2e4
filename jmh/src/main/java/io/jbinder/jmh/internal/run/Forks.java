package io.jbinder.jmh.internal.run;

import io.jbinder.jmh.internal.meter.CallProfiler;
import io.jbinder.jmh.internal.meter.Turns;
import io.jbinder.jmh.internal.suite.Case;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Has JMH measure one case in one fork. */
record Forks(Plan plan, List<String> jvmOptions, PrintStream log) {
    /** The length of a turn. */
    private static final double ITERATION_SECONDS = 0.1;

    RunResult measure(Case measured, Path turns) throws RunnerException {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote("." + measured.selector().name()) + "$")
                .forks(1)
                .shouldFailOnError(true)
                .jvmArgs(jvmOptionsFor(measured))
                .addProfiler(Turns.class, turns.toString())
                .addProfiler(CallProfiler.class);
        measured.selector().params().forEach(options::param);
        for (String profiler : plan.profilers()) {
            String[] parts = profiler.split(":", 2);
            options.addProfiler(parts[0], parts.length > 1 ? parts[1] : "");
        }
        if (!measured.isSingleShot()) {
            double warmUp = plan.warmUpSeconds() * measured.warmUpFactor();
            options.warmupIterations(iterations(warmUp))
                    .warmupTime(iterationTime(warmUp))
                    .measurementIterations(iterations(plan.measuredSeconds()))
                    .measurementTime(iterationTime(plan.measuredSeconds()));
        }
        // Forks overlap, and their logs must not.
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try (PrintStream own = new PrintStream(text, true, StandardCharsets.UTF_8)) {
            return new Runner(options.build(), OutputFormatFactory.createFormatInstance(own, VerboseMode.NORMAL))
                    .runSingle();
        } finally {
            log.print(text.toString(StandardCharsets.UTF_8));
        }
    }

    /** What went wrong in the fork, out of JMH's wrappings. */
    static String cause(Throwable failure) {
        Throwable inner = failure.getSuppressed().length > 0 ? failure.getSuppressed()[0] : failure.getCause();
        return inner == null ? failure.toString() : cause(inner);
    }

    /** A short fork allocates on fresh pages throughout, and in a virtual machine each can cost over 10 µs. */
    private String[] jvmOptionsFor(Case measured) {
        Stream<String> touch = measured.allocates() ? Stream.of("-XX:+AlwaysPreTouch") : Stream.empty();
        return Stream.concat(touch, jvmOptions.stream()).toArray(String[]::new);
    }

    private static int iterations(double seconds) {
        return (int) Math.ceil(seconds / ITERATION_SECONDS - 1e-9);
    }

    private static TimeValue iterationTime(double seconds) {
        return TimeValue.microseconds(Math.round(1e6 * seconds / Math.max(1, iterations(seconds))));
    }
}

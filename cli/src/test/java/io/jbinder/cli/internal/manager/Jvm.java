package io.jbinder.cli.internal.manager;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A child JVM whose output and errors a test reads line by line. */
final class Jvm implements AutoCloseable {
    final Process process;
    private final BufferedReader lines;
    private final List<ProcessHandle> descendants = new ArrayList<>();

    Jvm(Class<?> main, Object... arguments) throws IOException {
        this(Map.of(), main, arguments);
    }

    Jvm(Map<String, String> environment, Class<?> main, Object... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                ProcessHandle.current().info().command().orElseThrow(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData");
        builder.command().addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        builder.environment().putAll(environment);
        builder.command().add(main.getName());
        Stream.of(arguments).forEach(argument -> builder.command().add(argument.toString()));
        process = builder.redirectErrorStream(true).start();
        lines = process.inputReader();
    }

    /** Skips lines until one has the text. */
    String await(String text) throws IOException {
        StringBuilder skipped = new StringBuilder();
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            if (line.contains(text)) {
                return line;
            }
            skipped.append('\n').append(line);
        }
        throw new AssertionError("The JVM ended without printing '" + text + "':" + skipped);
    }

    void signal(String name) throws Exception {
        process.descendants().forEach(descendants::add);
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    @Override
    public void close() {
        process.descendants().forEach(descendants::add);
        process.destroyForcibly().onExit().join();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }
}

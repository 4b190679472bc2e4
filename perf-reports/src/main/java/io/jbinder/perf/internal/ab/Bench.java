package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.run.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Consumer;

/** One build's {@code jbinder bench}, from its start on. */
final class Bench {
    private final Workshop workshop;
    private final Build build;
    private final Path log;
    private final Process process;

    Bench(Workshop workshop, Build build, Path log, List<String> arguments) throws IOException {
        this.workshop = workshop;
        this.build = build;
        this.log = log;
        List<String> command = new ArrayList<>(List.of(build.launcher().toString(), "bench"));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(build.folder().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        // Our own launcher set it, and a distribution would record that checkout's commit as its own.
        builder.environment().remove("JBINDER_HOME");
        process = workshop.start(builder);
    }

    Future<Process> end() {
        return process.onExit();
    }

    boolean hasEnded() {
        return !process.isAlive();
    }

    /** Waits for the end. After a failure, shows the last of the output and throws. */
    void await(Consumer<String> progress) throws IOException {
        int status = process.onExit().join().exitValue();
        workshop.checkOpen();
        if (status != 0) {
            new Log(log).showEnd(progress);
            throw new IOException("./jbinder bench of '" + build.name() + "' failed with status " + status);
        }
    }

    /** The whole lines so far. */
    List<String> output() {
        String text = TextFiles.read(log);
        return text.substring(0, process.isAlive() ? text.lastIndexOf('\n') + 1 : text.length())
                .lines()
                .toList();
    }
}

package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.run.Git;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Owns an experiment's folder, worktrees and processes, and removes them when it is closed or the JVM ends. */
final class Workshop implements AutoCloseable {
    private static final int STOP_SECONDS = 10;

    private final Git git;
    private final Consumer<String> progress;
    private final Path folder;
    private final List<Build> builds = new ArrayList<>();
    private final List<Process> processes = new ArrayList<>();
    private final Thread onInterrupt = new Thread(this::cleanUp, "perf-ab-cleanup");
    private boolean closed;

    Workshop(Git git, Consumer<String> progress) throws IOException {
        this.git = git;
        this.progress = progress;
        this.folder = Files.createTempDirectory("jbinder-ab-");
        Runtime.getRuntime().addShutdownHook(onInterrupt);
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    synchronized void checkOut(Build build) throws IOException {
        checkOpen();
        builds.add(build);
        build.checkOut(git);
    }

    synchronized Process start(ProcessBuilder builder) throws IOException {
        checkOpen();
        Process process = builder.start();
        processes.add(process);
        process.getOutputStream().close();
        return process;
    }

    synchronized void checkOpen() throws IOException {
        if (closed) {
            throw new IOException("the experiment was stopped");
        }
    }

    @Override
    public void close() {
        cleanUp();
        try {
            Runtime.getRuntime().removeShutdownHook(onInterrupt);
        } catch (IllegalStateException shuttingDown) {
            progress.accept("Interrupted");
        }
    }

    private synchronized void cleanUp() {
        if (closed) {
            return;
        }
        closed = true;
        processes.stream().filter(Process::isAlive).forEach(Workshop::stop);
        try {
            for (Build build : builds) {
                build.removeWorktree(git);
            }
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(file);
                }
            }
        } catch (IOException e) {
            progress.accept("Could not remove " + folder + ": " + e.getMessage());
        }
    }

    /** Asks first: a benchmark that is killed with all its JVMs leaves its files in shared memory. */
    private static void stop(Process bench) {
        List<ProcessHandle> descendants = bench.descendants().toList();
        bench.destroy();
        bench.onExit().completeOnTimeout(bench, STOP_SECONDS, TimeUnit.SECONDS).join();
        bench.destroyForcibly().onExit().join();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }
}

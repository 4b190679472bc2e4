package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.Git;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds two commits in scratch worktrees and runs their benchmarks in turns, a round at a time, so that a machine
 * that drifts treats both alike. The user's own checkout is never touched.
 */
public final class AbExperiment implements AutoCloseable {
    private static final int LOG_LINES_SHOWN = 15;
    private static final int STOP_SECONDS = 10;

    /** The two runs, with a fork for each round. */
    public record Outcome(Run before, Run after) {}

    private final Git git;
    private final Consumer<String> progress;
    private final Path scratch;
    private final List<Worktree> worktrees = new ArrayList<>();
    private final Thread onInterrupt = new Thread(this::cleanUp, "perf-ab-cleanup");
    private @Nullable Process running;
    private boolean closed;

    public AbExperiment(Path repository, Consumer<String> progress) throws IOException {
        this.git = new Git(repository);
        this.progress = progress;
        this.scratch = Files.createTempDirectory("jbinder-ab-");
        Runtime.getRuntime().addShutdownHook(onInterrupt);
    }

    /** Call it once. {@code benchArguments} go to each commit's own {@code ./jbinder bench}. */
    public Outcome run(String oldRef, String newRef, int rounds, List<String> benchArguments) throws IOException {
        List<Worktree> sides = List.of(
                Worktree.plan(git, oldRef, scratch.resolve("old")), Worktree.plan(git, newRef, scratch.resolve("new")));
        for (Worktree side : sides) {
            progress.accept("Building " + side.ref());
            create(side);
            // The launcher builds on first use.
            bench(side, List.of("--list"));
        }
        List<List<Path>> results = List.of(new ArrayList<>(), new ArrayList<>());
        for (int round = 0; round < rounds; round++) {
            for (int turn = 0; turn < 2; turn++) {
                // Old, new, new, old: neither side always runs on the machine that the other has just warmed.
                int side = (round + turn) % 2;
                progress.accept("Round " + (round + 1) + " of " + rounds + ": "
                        + sides.get(side).ref());
                Path out = scratch.resolve("round-" + round + "-" + side);
                List<String> arguments = new ArrayList<>(benchArguments);
                arguments.addAll(List.of("--rounds", "1", "--out", out.toString()));
                bench(sides.get(side), arguments);
                results.get(side).add(out);
            }
        }
        return new Outcome(RunReader.read(results.get(0)), RunReader.read(results.get(1)));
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

    private void bench(Worktree side, List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(side.launcher().toString(), "bench"));
        command.addAll(arguments);
        Path log = scratch.resolve("bench.log");
        Process bench = start(new ProcessBuilder(command)
                .directory(side.folder().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile()));
        bench.getOutputStream().close();
        int status = bench.onExit().join().exitValue();
        if (status != 0) {
            checkOpen();
            List<String> lines = TextFiles.read(log).lines().toList();
            lines.subList(Math.max(0, lines.size() - LOG_LINES_SHOWN), lines.size())
                    .forEach(progress);
            throw new IOException("./jbinder bench of '" + side.ref() + "' failed with status " + status);
        }
    }

    private synchronized void create(Worktree side) throws IOException {
        checkOpen();
        worktrees.add(side);
        side.create(git);
    }

    private synchronized Process start(ProcessBuilder builder) throws IOException {
        checkOpen();
        running = builder.start();
        return running;
    }

    private synchronized void checkOpen() throws IOException {
        if (closed) {
            throw new IOException("the experiment was stopped");
        }
    }

    private synchronized void cleanUp() {
        if (closed) {
            return;
        }
        closed = true;
        if (running != null && running.isAlive()) {
            stop(running);
        }
        try {
            for (Worktree worktree : worktrees) {
                worktree.remove(git);
            }
            try (Stream<Path> files = Files.walk(scratch)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        } catch (IOException e) {
            progress.accept("Could not remove " + scratch + ": " + e.getMessage());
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

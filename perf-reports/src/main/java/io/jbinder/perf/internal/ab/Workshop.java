package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Git;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Owns an experiment's folder, worktrees and processes, and removes them when it is closed or the JVM ends. */
final class Workshop implements AutoCloseable {
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    private final Git git;
    private final Consumer<String> progress;
    private final Path folder;
    private final Leftovers leftovers;
    private final Janitor janitor;
    private final Thread onInterrupt = new Thread(this::cleanUp, "perf-ab-cleanup");
    private boolean closed;

    Workshop(Git git, Consumer<String> progress) throws IOException {
        this.git = git;
        this.progress = progress;
        this.folder = Files.createTempDirectory("jbinder-ab-").toAbsolutePath();
        this.leftovers = new Leftovers(git, folder);
        try {
            this.janitor = new Janitor(git, folder);
        } catch (IOException e) {
            leftovers.remove();
            throw e;
        }
        Runtime.getRuntime().addShutdownHook(onInterrupt);
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    /** Where one side's run goes: under {@code out} if it is to be kept. The folder does not exist yet. */
    Path results(String label, @Nullable Path out) {
        Path results = out == null ? file(label) : out.toAbsolutePath().resolve(label);
        if (Files.exists(results)) {
            throw new BadInputException(results + " exists; results of two runs would mix");
        }
        return results;
    }

    /** The worktree is a {@link #file} of this workshop. */
    synchronized void checkOut(String commit, Path worktree) throws IOException {
        checkOpen();
        leftovers.addWorktree(worktree);
        janitor.addWorktree(worktree);
        git.run("worktree", "add", "--detach", worktree.toString(), commit);
    }

    Process start(ProcessBuilder builder) throws IOException {
        Process process = startWithInput(builder);
        process.getOutputStream().close();
        return process;
    }

    synchronized Process startWithInput(ProcessBuilder builder) throws IOException {
        checkOpen();
        Process process = builder.start();
        leftovers.addProcess(process.toHandle());
        janitor.addProcess(process.toHandle());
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
        try {
            leftovers.remove();
        } catch (IOException e) {
            progress.accept("Could not remove " + folder + ": " + e.getMessage());
        } finally {
            janitor.dismiss();
        }
    }
}

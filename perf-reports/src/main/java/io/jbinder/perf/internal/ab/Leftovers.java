package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.run.Git;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** What an experiment must not leave behind: its processes, and its folder with the worktrees in it. */
final class Leftovers {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Duration PATIENCE_WITH_ORPHANS = Duration.ofSeconds(2);
    private static final long POLL_INTERVAL_NS = 10_000_000;

    private final Git git;
    private final Path folder;
    private final List<ProcessHandle> processes = new ArrayList<>();
    private final List<Path> worktrees = new ArrayList<>();

    Leftovers(Git git, Path folder) {
        this.git = git;
        this.folder = folder;
    }

    void addProcess(ProcessHandle process) {
        processes.add(process);
    }

    void addWorktree(Path worktree) {
        worktrees.add(worktree);
    }

    /** Asks processes first: one that is killed leaves its files in shared memory or the temporary folder. */
    void remove() throws IOException {
        List<ProcessHandle> alive =
                processes.stream().filter(ProcessHandle::isAlive).toList();
        List<ProcessHandle> descendants =
                alive.stream().flatMap(ProcessHandle::descendants).toList();
        stop(alive, PATIENCE);
        stop(descendants, PATIENCE_WITH_ORPHANS);
        try {
            for (Path worktree : worktrees) {
                if (Files.exists(worktree)) {
                    // Twice, since a checkout that was cut short is still locked.
                    git.run("worktree", "remove", "--force", "--force", worktree.toString());
                }
            }
        } finally {
            deleteFolder();
        }
    }

    private void deleteFolder() throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }

    private static void stop(List<ProcessHandle> processes, Duration patience) {
        processes.forEach(ProcessHandle::destroy);
        awaitEnd(processes, patience);
        processes.forEach(ProcessHandle::destroyForcibly);
        awaitEnd(processes, PATIENCE_WITH_ORPHANS);
    }

    /** An orphan that nobody reaps counts as alive for ever, but has no command any more. */
    private static void awaitEnd(List<ProcessHandle> processes, Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        while (processes.stream()
                        .anyMatch(it -> it.isAlive() && it.info().command().isPresent())
                && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(POLL_INTERVAL_NS);
        }
    }
}

package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Git;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One side of an experiment.
 *
 * @param name as the user gave it
 * @param commit what to check out in {@code folder}; null if the folder is the user's, and is run as it is
 */
record Build(String name, @Nullable String commit, Path folder) {
    /** Takes the name for a commit, or else for a checkout or a distribution. Creates nothing yet. */
    static Build find(Git git, String name, Path worktree) {
        String notCommit;
        if (Files.isRegularFile(git.directory().resolve("jbinder"))) {
            try {
                return new Build(name, git.commit(name), worktree);
            } catch (IOException e) {
                notCommit = "is not a commit in " + git.directory() + " (" + e.getMessage() + ")";
            }
        } else {
            notCommit = "is not a commit, as " + git.directory() + " is no checkout of JBinder";
        }
        String complaint = "'" + name + "' " + notCommit + ", nor a folder with ./jbinder or bin/jbinder;"
                + " for another project, give --build and --jar";
        return folderNamed(name)
                .filter(folder -> launcherIn(folder).isPresent())
                .map(folder -> new Build(name, null, folder))
                .orElseThrow(() -> new BadInputException(complaint));
    }

    void checkOut(Workshop workshop) throws IOException {
        if (commit != null) {
            workshop.checkOut(commit, folder);
        }
    }

    Path launcher() {
        return launcherIn(folder)
                .orElseThrow(() -> new BadInputException("'" + name + "' has no ./jbinder to run its benchmarks with"));
    }

    private static Optional<Path> folderNamed(String name) {
        try {
            return name.isEmpty() ? Optional.empty() : Optional.of(Path.of(name).toAbsolutePath());
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    private static Optional<Path> launcherIn(Path folder) {
        return Stream.of("jbinder", "bin/jbinder")
                .map(folder::resolve)
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
    }
}

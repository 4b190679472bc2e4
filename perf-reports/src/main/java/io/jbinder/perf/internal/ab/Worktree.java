package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Git;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A commit, checked out in a scratch folder with its own build. */
record Worktree(String ref, String commit, Path folder) {
    /** Finds the commit, and creates nothing yet. */
    static Worktree plan(Git git, String ref, Path folder) {
        try {
            return new Worktree(ref, git.run("rev-parse", "--verify", "--end-of-options", ref + "^{commit}"), folder);
        } catch (IOException e) {
            throw new BadInputException(
                    "'" + ref + "' is not a commit in " + git.directory() + ": " + e.getMessage(), e);
        }
    }

    void create(Git git) throws IOException {
        git.run("worktree", "add", "--detach", folder.toString(), commit);
        if (!Files.isExecutable(launcher())) {
            throw new BadInputException("'" + ref + "' has no ./jbinder to run its benchmarks with");
        }
    }

    void remove(Git git) throws IOException {
        if (Files.exists(folder)) {
            git.run("worktree", "remove", "--force", folder.toString());
        }
    }

    Path launcher() {
        return folder.resolve("jbinder");
    }
}

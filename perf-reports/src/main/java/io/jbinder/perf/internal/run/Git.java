package io.jbinder.perf.internal.run;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs git in one repository. */
public record Git(Path directory) {
    /** Returns what git printed, and throws with git's own words if it fails. */
    public String run(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of("git", "-C", directory.toString()));
        command.addAll(List.of(arguments));
        Process git = new ProcessBuilder(command).redirectErrorStream(true).start();
        git.getOutputStream().close();
        String output = new String(git.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        if (git.onExit().join().exitValue() != 0) {
            throw new IOException("git " + arguments[0] + " failed: " + output);
        }
        return output;
    }

    /** The hash of the commit that a branch, a tag or another name stands for. */
    public String commit(String name) throws IOException {
        // A warning, such as for a name that is both a branch and a tag, comes before the hash.
        String output = run("rev-parse", "--verify", "--end-of-options", name + "^{commit}");
        return output.substring(output.lastIndexOf('\n') + 1);
    }

    /** The commit that is checked out, with "-dirty" if tracked files differ from it. Empty outside a repository. */
    Optional<String> head() {
        try {
            boolean clean = run("status", "--porcelain", "--untracked-files=no").isEmpty();
            return Optional.of(run("rev-parse", "HEAD") + (clean ? "" : "-dirty"));
        } catch (IOException noRepository) {
            return Optional.empty();
        }
    }
}

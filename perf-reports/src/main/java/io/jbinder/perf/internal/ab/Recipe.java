package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Git;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * How a project makes its JMH jar.
 *
 * @param command for {@code sh}
 * @param jar relative to the folder in which the command runs; the file's name may hold wildcards
 */
public record Recipe(String command, String jar) {
    /** A commit, or a folder or a jar of the user's. */
    record Source(String name, @Nullable String commit) {
        static Source find(Git git, String name) {
            try {
                return new Source(name, git.commit(name));
            } catch (IOException e) {
                if (name.isEmpty() || !Files.exists(git.directory().resolve(name))) {
                    throw new BadInputException("'" + name + "' is not a commit in " + git.directory() + " ("
                            + e.getMessage() + "), nor a folder or a jar");
                }
                return new Source(name, null);
            }
        }
    }

    public Recipe {
        if (Path.of(jar).isAbsolute()) {
            throw new BadInputException("--jar is " + jar + ", and should be relative: each side builds its own");
        }
    }

    /** A commit is built in a scratch worktree, in the same subfolder as the user's. A folder is built in place. */
    JmhJar build(Source source, String label, Git git, Workshop workshop, Consumer<String> progress)
            throws IOException {
        Path folder = git.directory().resolve(source.name());
        if (source.commit() != null) {
            Path worktree = workshop.file(label + "-worktree");
            workshop.checkOut(source.commit(), worktree);
            folder = worktree.resolve(git.run("rev-parse", "--show-prefix"));
        } else if (!Files.isDirectory(folder)) {
            return JmhJar.given(source.name(), git.directory());
        }
        progress.accept("Building " + source.name());
        Log log = new Log(workshop.file(label + "-build.log"));
        Process build = workshop.start(new ProcessBuilder("sh", "-c", command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.file().toFile()));
        int status = build.onExit().join().exitValue();
        workshop.checkOpen();
        if (status != 0) {
            log.showEnd(progress);
            throw new IOException("the build of '" + source.name() + "' failed with status " + status);
        }
        return new JmhJar(source.name(), jarIn(folder, source.name()), folder, source.commit()).checked();
    }

    private Path jarIn(Path folder, String name) throws IOException {
        int slash = jar.lastIndexOf('/') + 1;
        Path parent = folder.resolve(jar.substring(0, slash));
        List<Path> found = new ArrayList<>();
        if (Files.isDirectory(parent)) {
            try (DirectoryStream<Path> matches = Files.newDirectoryStream(parent, jar.substring(slash))) {
                matches.forEach(found::add);
            } catch (PatternSyntaxException e) {
                throw new BadInputException("--jar is " + jar + ", which is no pattern: " + e.getDescription(), e);
            }
        }
        if (found.size() != 1) {
            throw new BadInputException("after the build of '" + name + "', --jar " + jar + " matches "
                    + (found.isEmpty() ? "no file" : found.size() + " files, and should match one"));
        }
        return found.get(0);
    }
}

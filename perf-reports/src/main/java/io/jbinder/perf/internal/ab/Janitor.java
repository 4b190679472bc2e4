package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.run.Git;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A small JVM that removes an experiment's {@link Leftovers} after a {@code kill -9}, which no shutdown hook sees. It
 * is told of them on its standard input, and acts when that closes.
 */
final class Janitor {
    private static final String PROCESS = "process ";
    private static final String WORKTREE = "worktree ";

    private final Process process;
    private final Writer orders;

    Janitor(Git git, Path folder) throws IOException {
        List<String> command = new ArrayList<>();
        // In a session of its own, it outlives a kill of the whole process group.
        Stream.of("/usr/bin/setsid", "/bin/setsid")
                .filter(file -> Files.isExecutable(Path.of(file)))
                .findFirst()
                .ifPresent(command::add);
        command.addAll(List.of(Workshop.JAVA, "-Xint", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-cp", classPath()));
        command.addAll(List.of(Janitor.class.getName(), git.directory().toString(), folder.toString()));
        process = new ProcessBuilder(command)
                .redirectOutput(Redirect.DISCARD)
                .redirectError(Redirect.DISCARD)
                .start();
        orders = process.outputWriter(StandardCharsets.UTF_8);
    }

    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[1]);
        Leftovers leftovers = new Leftovers(new Git(Path.of(args[0])), folder);
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = orders.readLine(); line != null; line = orders.readLine()) {
            if (line.startsWith(PROCESS)) {
                // A handle knows when its process started, so it never hits a later one with the same pid.
                ProcessHandle.of(Long.parseLong(line.substring(PROCESS.length())))
                        .ifPresent(leftovers::addProcess);
            } else {
                leftovers.addWorktree(folder.resolve(line.substring(WORKTREE.length())));
            }
        }
        leftovers.remove();
    }

    void addProcess(ProcessHandle child) throws IOException {
        tell(PROCESS + child.pid());
    }

    /** The worktree lies directly in the experiment's folder. */
    void addWorktree(Path worktree) throws IOException {
        tell(WORKTREE + worktree.getFileName());
    }

    void dismiss() {
        process.destroyForcibly().onExit().join();
    }

    private void tell(String line) throws IOException {
        orders.write(line + "\n");
        orders.flush();
    }

    private static String classPath() throws IOException {
        try {
            return Path.of(Janitor.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString();
        } catch (URISyntaxException e) {
            throw new IOException("cannot locate our own classes: " + e.getMessage(), e);
        }
    }
}

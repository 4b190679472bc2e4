package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.guest.GrowthWatch;
import io.jbinder.perf.internal.guest.HostMain;
import io.jbinder.perf.internal.guest.TurnProfiler;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The JVM in which one jar's own JMH runs, and starts a fork when it is asked to. {@link HostMain} is its far end. */
final class JmhHost {
    // By name, since loading these classes needs a JMH.
    private static final String GUEST_PACKAGE = "io.jbinder.perf.internal.guest.";
    private static final String MAIN_CLASS = GUEST_PACKAGE + "HostMain";
    private static final List<String> GUEST_CLASSES =
            List.of(MAIN_CLASS, GUEST_PACKAGE + "TurnProfiler", GUEST_PACKAGE + "GrowthWatch");

    private final Workshop workshop;
    private final String name;
    private final Log log;
    private final Path result;
    private final Path growth;
    private final BufferedReader answers;
    private final Writer requests;
    private final Set<Case> cases = new LinkedHashSet<>();

    JmhHost(Workshop workshop, String label, JmhJar jar, JmhOptions options, int refereePort) throws IOException {
        this.workshop = workshop;
        this.name = jar.name();
        Path folder = Files.createDirectory(workshop.file(label + "-host"));
        this.log = new Log(folder.resolve("jmh.log"));
        this.result = folder.resolve("result.json");
        this.growth = folder.resolve("growth");
        List<String> command = new ArrayList<>(List.of(
                options.jvm().orElse(Workshop.JAVA),
                // JMH keeps its lock there, which would stop the second host, and files that a kill would leave.
                "-Djava.io.tmpdir=" + Files.createDirectory(folder.resolve("tmp")),
                "-cp",
                copyGuest(folder.resolve("classes")) + File.pathSeparator + jar.file(),
                MAIN_CLASS));
        command.addAll(options.words());
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(jar.workingFolder().toFile())
                .redirectError(log.file().toFile());
        builder.environment().put(TurnProfiler.PORT_VARIABLE, String.valueOf(refereePort));
        builder.environment().put(GrowthWatch.FILE_VARIABLE, growth.toString());
        Process process = workshop.startWithInput(builder);
        answers = process.inputReader(StandardCharsets.UTF_8);
        requests = process.outputWriter(StandardCharsets.UTF_8);
    }

    /** Call it once, before the first fork. */
    void awaitCases(Consumer<String> progress) throws IOException {
        if (!readUpTo(HostMain.READY)) {
            throw failure("JMH did not start", progress);
        }
    }

    Set<Case> cases() {
        return cases;
    }

    /** Starts a fork. The future tells whether it wrote its {@link #result}. */
    CompletableFuture<Boolean> fork(Case benchmark, Pace pace) throws IOException {
        workshop.checkOpen();
        Files.write(growth, new byte[0]);
        requests.write(String.join(
                " ",
                pace.isPilot() ? HostMain.PILOT : HostMain.ROUND,
                String.valueOf(pace.warmUps()),
                String.valueOf(pace.turns()),
                URLEncoder.encode(result.toString(), StandardCharsets.UTF_8),
                benchmark.words() + "\n"));
        requests.flush();
        return CompletableFuture.supplyAsync(() -> readUpTo(HostMain.DONE), task -> {
            Thread reader = new Thread(task, "perf-ab-host");
            reader.setDaemon(true);
            reader.start();
        });
    }

    /** JMH's JSON of the last fork. */
    Path result() {
        return result;
    }

    /** The turns in which the last fork's memory grew. */
    List<Integer> growingTurns() throws IOException {
        return Files.readAllLines(growth).stream().map(Integer::valueOf).toList();
    }

    /** Shows the end of JMH's output, and returns what to throw. */
    IOException failure(String what, Consumer<String> progress) throws IOException {
        workshop.checkOpen();
        log.showEnd(progress);
        return new IOException(what + " in '" + name + "'");
    }

    /** False if the host ends first. The JVM may write lines of its own. */
    private boolean readUpTo(String answer) {
        try {
            for (String line = answers.readLine(); line != null; line = answers.readLine()) {
                if (line.equals(answer)) {
                    return true;
                }
                if (line.startsWith(HostMain.CASE)) {
                    cases.add(new Case(line.substring(HostMain.CASE.length())));
                }
            }
            return false;
        } catch (IOException stopped) {
            return false;
        }
    }

    /** Our own jar stays off the class path, where it could shadow the user's classes. */
    private static Path copyGuest(Path classes) throws IOException {
        for (String guest : GUEST_CLASSES) {
            String file = guest.replace('.', '/') + ".class";
            Files.createDirectories(classes.resolve(GUEST_PACKAGE.replace('.', '/')));
            try (InputStream in = Objects.requireNonNull(JmhHost.class.getResourceAsStream("/" + file), file)) {
                Files.copy(in, classes.resolve(file));
            }
        }
        return classes;
    }
}

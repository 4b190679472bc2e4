package io.jbinder.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.ChildJvm;
import io.jbinder.tests.harness.Jvms;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;

/** JVMs of other users, in other namespaces, or with limits. A test is skipped where the machine allows none. */
public final class Confined {
    static final int ALICE = 61_001;
    static final int BOB = 61_002;
    public static final String VOLUME = "/tmp/volume";

    private static String classPath;

    private Confined() {}

    public static ChildJvm asUser(int uid, String... options) throws Exception {
        return jvm(
                List.of("setpriv", "--reuid=" + uid, "--regid=" + uid, "--clear-groups", "env", "-u", "JBINDER_DIR"),
                options);
    }

    static ChildJvm inOwnPidNamespace() throws Exception {
        return jvm(List.of("unshare", "--pid", "--fork", "--kill-child"));
    }

    /**
     * As a container runtime would: with namespaces, a {@code /tmp} and a {@code /dev/shm} of its own. It sees the
     * directory only under another name, {@link #VOLUME}.
     */
    public static ChildJvm inContainer(Path directory) throws Exception {
        // The mounts hide the folders that are wanted afterwards, so those are opened first.
        String setUp = """
                set -e
                exec 3<"$1" 4<"$2"
                mount -t tmpfs none /tmp
                mount -t tmpfs none /dev/shm
                mkdir -p "$2" "$3"
                mount --no-canonicalize --bind /proc/self/fd/3 "$3"
                mount --no-canonicalize --bind /proc/self/fd/4 "$2"
                shift 3
                cd /
                exec "$@" 3<&- 4<&-
                """;
        List<String> prefix = new ArrayList<>(List.of("unshare"));
        prefix.addAll(List.of("--pid", "--mount", "--net", "--ipc", "--mount-proc", "--fork", "--kill-child"));
        String jars = Path.of(firstJar()).getParent().toString();
        prefix.addAll(List.of("sh", "-c", setUp, "container", directory.toString(), jars, VOLUME));
        return jvm(prefix);
    }

    static ChildJvm withOptions(String... options) throws Exception {
        return jvm(List.of(), options);
    }

    /** Changes a soft limit of a running actor, such as {@code nofile}. */
    static void limit(Actor actor, String resource, Object value) throws Exception {
        assumeRuns(List.of("prlimit", "--version"));
        assertThat(succeeds(List.of("prlimit", "--pid=" + actor.pid(), "--" + resource + "=" + value + ":")))
                .isTrue();
    }

    public static void assumeRuns(List<String> command) throws InterruptedException {
        assumeTrue(succeeds(command), () -> "needs root, or a program that is missing: " + String.join(" ", command));
    }

    /** Lets every user in, and each remove only their own files. */
    static Path share(Path directory) throws IOException {
        return Files.setAttribute(directory, "unix:mode", 01777);
    }

    private static ChildJvm jvm(List<String> prefix, String... options) throws Exception {
        List<String> probe = new ArrayList<>(prefix);
        probe.addAll(
                List.of("test", "-x", Jvms.CURRENT.home().resolve("bin/java").toString()));
        probe.addAll(List.of("-a", "-r", firstJar()));
        assumeRuns(probe);
        return new ChildJvm(prefix, List.of(options), classPath());
    }

    private static String firstJar() throws IOException {
        return classPath().split(File.pathSeparator, 2)[0];
    }

    private static boolean succeeds(List<String> command) throws InterruptedException {
        try {
            ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
            return builder.redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException missing) {
            return false;
        }
    }

    /** A copy that every user can read. It is all jars, from which a JVM with no descriptor to spare can still load. */
    private static synchronized String classPath() throws IOException {
        if (classPath == null) {
            Path folder = Files.setAttribute(Files.createTempDirectory("jbinder-jars"), "unix:mode", 0755);
            folder.toFile().deleteOnExit();
            List<String> jars = new ArrayList<>();
            for (String entry : Jvms.CLASS_PATH.split(File.pathSeparator, -1)) {
                if (!entry.isEmpty() && Files.exists(Path.of(entry))) {
                    Path jar = folder.resolve(jars.size() + ".jar");
                    jar.toFile().deleteOnExit();
                    pack(Path.of(entry), jar);
                    jars.add(Files.setAttribute(jar, "unix:mode", 0644).toString());
                }
            }
            classPath = String.join(File.pathSeparator, jars);
        }
        return classPath;
    }

    private static void pack(Path entry, Path jar) throws IOException {
        if (Files.isDirectory(entry)) {
            String[] arguments = {"-c", "-0", "-M", "-f", jar.toString(), "-C", entry.toString(), "."};
            assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, arguments))
                    .isZero();
        } else {
            Files.copy(entry, jar);
        }
    }
}

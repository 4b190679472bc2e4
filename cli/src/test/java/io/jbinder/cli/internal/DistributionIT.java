package io.jbinder.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.perf.internal.peers.PeerRatio;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.platform.internal.jvm.JvmFlags;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive, unpacked outside the checkout and run through a link. */
@EnabledOnOs(OS.LINUX)
class DistributionIT {
    private static final String CLIENT = """
            import io.jbinder.engine.*;
            import io.jbinder.servicemanager.*;

            class Client {
                public static void main(String[] args) {
                    try (Driver driver = Driver.system()) {
                        ServiceManager.of(driver.open()).addService("mine", new Binder());
                        System.out.print(ServiceManager.of(driver.open()).checkService("mine") != null);
                    }
                }
            }
            """;

    @TempDir
    static Path installed;

    @TempDir
    Path work;

    @TempDir
    Path scratch;

    private final List<ProcessHandle> started = new ArrayList<>();

    @BeforeAll
    static void unpack() throws Exception {
        Path archive = Path.of(System.getProperty("archive", "none"));
        assumeTrue(Files.exists(archive), "the archive is built by mvn package, without -Dquick");
        Path parent = Files.createDirectory(installed.resolve("any where"));
        assertThat(Outcome.of(new ProcessBuilder("tar", "-xzf", archive.toString(), "-C", parent.toString()).start()))
                .isEqualTo(new Outcome(0, "", ""));
        Path home = parent.resolve(archive.getFileName().toString().replace(".tar.gz", ""));
        assertThat(home.resolve("systemd/jbinder-manager.service")).content().contains("bin/jbinder manager");
        Files.createSymbolicLink(installed.resolve("jbinder"), home.resolve("bin/jbinder"));
    }

    @AfterEach
    void endProcesses() {
        started.forEach(ProcessHandle::destroyForcibly);
    }

    @Test
    void aProgramOnTheLibrarysClassPathReachesTheManager() throws Exception {
        Process manager = jbinder("manager");
        assertThat(manager.inputReader().readLine()).contains("ready", "pid " + manager.pid());
        String classPath = Outcome.of(jbinder("classpath")).out().strip();
        assertThat(classPath).doesNotContain("jmh", "picocli", "aidl", "jackson", "grpc");

        List<String> java = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        String options = Outcome.of(jbinder("jvm-options")).out().strip();
        assertThat(options).isEqualTo(String.join(" ", JvmFlags.required()));
        java.addAll(JvmFlags.required());
        java.addAll(List.of(
                "-cp",
                classPath,
                Files.writeString(work.resolve("Client.java"), CLIENT).toString()));
        assertThat(Outcome.of(start(java))).isEqualTo(new Outcome(0, "true", ""));

        manager.destroy();
        assertThat(manager.waitFor()).isZero();
    }

    @Test
    void benchGivesRatiosAndShowsAPeerThatCannotStartAsMissing() throws Exception {
        Outcome outcome = Outcome.of(bench("echo", "socket", "--jvm-option=-Daeron.ipc.term.buffer.length=3"));

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.err()).contains("[3/3]", "Aeron IPC, 64 B is missing");
        assertThat(outcome.out()).contains("Server's heap", "Report: " + work.resolve("run/report.html"));
        assertThat(PeerRatio.of(RunReader.read(work.resolve("run"))))
                .extracting(PeerRatio::isMissing)
                .containsExactly(true, true, false);
        assertThat(scratch).isEmptyDirectory();
    }

    @Test
    void benchFailsWhenOurOwnCaseDoes() throws Exception {
        Outcome outcome = Outcome.of(bench("socket", "--jvm-option=-Djbinder.wait=never"));
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.err()).contains("failed", "-Djbinder.wait=never").doesNotContain("\tat ");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void benchLeavesNothingWhenItIsStopped(boolean withSigkill) throws Exception {
        // The conductor, and a fork with its server for each of the two cases.
        assertLeavesNothing(jbinder("bench", "echo", "--warmup=0", "--time=30"), 5, withSigkill);
    }

    @Test
    void abLeavesNothingWhenItIsStopped() throws Exception {
        // On each side the command, its conductor, a fork and its server.
        assertLeavesNothing(ab("--", "--warmup=0", "--time=30"), 8, false);
    }

    @Test
    void abHasTwoBuildsTakeTurnsWithoutThePeers() throws Exception {
        Outcome outcome = Outcome.of(ab(
                "--format=json",
                "--threshold=1e9",
                "--out=runs",
                "--",
                "--warmup=0",
                "--time=0.2",
                "--jvm-option=-XX:TieredStopAtLevel=1"));

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.err()).contains("[2/2]").doesNotContain("cannot take turns");
        assertThat(outcome.out())
                .doesNotContain("aeron", "not paired")
                .containsPattern("\"metrics\": \\[ \\{\\s*\"metric\": \"p50\"");
        assertThat(Outcome.of(jbinder(
                                "perf",
                                "compare",
                                "--paired",
                                "--format=json",
                                "--threshold=1e9",
                                "runs/old",
                                "runs/new"))
                        .out())
                .isEqualTo(outcome.out());
        assertThat(scratch).isEmptyDirectory();
    }

    @Test
    void abShowsWhyASideFailed() throws Exception {
        Outcome outcome = Outcome.of(ab("--", "--jvm-option=-Djbinder.wait=never"));

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains("-Djbinder.wait=never", "failed with status 1");
        assertThat(scratch).isEmptyDirectory();
    }

    private void assertLeavesNothing(Process bench, int jvms, boolean withSigkill) throws Exception {
        List<ProcessHandle> descendants = List.of();
        while (descendants.size() < jvms) {
            assertThat(bench.isAlive()).isTrue();
            Thread.sleep(50);
            descendants = bench.descendants().toList();
        }
        started.addAll(descendants);

        assertThat(
                        withSigkill
                                ? bench.toHandle().destroyForcibly()
                                : bench.toHandle().destroy())
                .isTrue();

        for (ProcessHandle descendant : descendants) {
            // An orphan that has ended stays a zombie where nothing reaps it; a zombie has no command.
            while (descendant.info().command().isPresent()) {
                Thread.sleep(20);
            }
        }
        bench.waitFor();
        assertThat(scratch).isEmptyDirectory();
        assertThat(work).isEmptyDirectory();
    }

    private Process ab(String... args) throws IOException {
        String home = installed
                .resolve("jbinder")
                .toRealPath()
                .getParent()
                .getParent()
                .toString();
        return jbinder(Stream.concat(Stream.of("perf", "ab", home, home, "echo", "--rounds=2"), Stream.of(args))
                .toArray(String[]::new));
    }

    private Process bench(String... args) throws IOException {
        return jbinder(Stream.concat(
                        Stream.of(
                                "bench",
                                "--rounds=1",
                                "--warmup=0",
                                "--time=0.2",
                                "--out=run",
                                "--jvm-option=-XX:TieredStopAtLevel=1"),
                        Stream.of(args))
                .toArray(String[]::new));
    }

    private Process jbinder(String... args) throws IOException {
        return start(Stream.concat(Stream.of(installed.resolve("jbinder").toString()), Stream.of(args))
                .toList());
    }

    private Process start(List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).directory(work.toFile());
        Map<String, String> environment = builder.environment();
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("JBINDER_DIR", work.resolve("world").toString());
        environment.put(
                "JBINDER_OPTS",
                "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + scratch + " -D" + Rig.MEMORY_PROPERTY + "=" + scratch);
        Process process = builder.start();
        started.add(process.toHandle());
        return process;
    }
}

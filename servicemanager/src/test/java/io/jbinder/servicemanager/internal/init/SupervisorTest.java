package io.jbinder.servicemanager.internal.init;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.platform.internal.os.Self;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class SupervisorTest {
    private static final Duration LONG = Duration.ofMinutes(5);
    private static final Timing QUICK = new Timing(Duration.ofMillis(2), LONG, 3, LONG, LONG, Duration.ofMillis(300));

    @TempDir
    Path folder;

    private final BlockingQueue<String> log = new LinkedBlockingQueue<>();
    private Supervisor supervisor;

    @AfterEach
    void stop() {
        supervisor.close();
    }

    @Test
    void argumentsAndEnvironmentArriveAsWritten() throws Exception {
        start("service a sleep 600\n setenv A \"$(b) ; c\"\nservice b touch " + folder
                + "/$HOME;*\n oneshot\non init\n class_start default");
        long pid = awaitPid("a");
        assertThat(Files.readString(Path.of("/proc/" + pid + "/environ")).split("\0"))
                .contains("A=$(b) ; c", "JBINDER_DIR=" + folder, "JBINDER_SERVICE=a");
        await("b: exited with status 0");
        assertThat(folder.resolve("$HOME;*")).exists();
        assertThat(supervisor.describe()).containsExactly("a: running as pid " + pid, "b: exited with status 0");
    }

    @Test
    void runsAServiceAsItsUserAndGroups() throws Exception {
        start("");
        assumeTrue(Self.UID == 0 && new File("/usr/bin/setpriv").exists(), "needs root and setpriv");
        start("service a sleep 600\n user 61001\n group 61002 61003\non init\n start a");
        Path status = Path.of("/proc/" + awaitPid("a") + "/status");
        while (!Files.readString(status).startsWith("Name:\tsleep")) {
            Thread.sleep(2);
        }
        assertThat(Files.readString(status))
                .contains(
                        "Uid:\t61001\t61001\t61001",
                        "Gid:\t61002\t61002\t61002",
                        "Groups:\t61002 61003 \n",
                        "CapEff:\t0000000000000000");
    }

    @Test
    void theProgramIsFoundOnTheManagersPathWhoeverRunsIt() throws Exception {
        start("");
        assumeTrue(Self.UID == 0 && new File("/usr/bin/setpriv").exists(), "needs root and setpriv");
        start("service a true\n user 61001\n setenv PATH " + folder + "\n oneshot\non init\n start a");
        assertThat(await("exited")).endsWith("exited with status 0");
    }

    @Test
    void backsOffAndThenGivesUpLoudly() throws Exception {
        start("service a false\n interface aidl a\n critical\non init\n start a");
        for (int pause : new int[] {2, 4, 8}) {
            assertThat(await("exited")).endsWith("status 1; starting it again in " + pause + " ms");
        }
        await("a: is in a crash loop");
        assertThat(supervisor.criticalFailure().get()).contains("the critical service a is in a crash loop");
        assertThatThrownBy(demand("a")::get).hasMessageContaining("given up after 4 quick ends");
    }

    @Test
    void lookupsCannotRunAFailingOneshotWithoutEnd() throws Exception {
        start("service a true\n interface aidl a\n oneshot");
        for (int i = 0; i < 10; i++) {
            assertThatThrownBy(demand("a")::get).hasMessageContaining(i < 3 ? "a exited with status 0" : "crash loop");
        }
        assertThat(log).filteredOn(line -> line.contains("running")).hasSize(4);
        assertThat(supervisor.criticalFailure()).isNotDone();
    }

    @Test
    void aLookupThatMeetsAServiceOnItsWayOutGetsANewRun() throws Exception {
        start("service a sleep 600\n interface aidl a\n oneshot\n"
                + "service b false\n interface aidl b\n oneshot\non init\n start a");
        long first = awaitPid("a");
        CompletableFuture<Boolean> late = demand("a");
        assertThatThrownBy(demand("b")::get).hasMessageContaining("status 1");
        ProcessHandle.of(first).orElseThrow().destroy();
        assertThat(awaitPid("a")).isNotEqualTo(first);
        assertThat(late).isNotDone();
    }

    @Test
    void onRestartRestartsEachNamedServiceOnceEvenInACircle() throws Exception {
        start("""
                service a sleep 600
                  onrestart restart b
                service b sleep 600
                  onrestart restart a
                  onrestart class_restart rest
                service c sleep 600
                  class rest
                service idle sleep 600
                  class rest
                  disabled
                on init
                  class_start default
                  class_start rest
                """);
        long a = awaitPid("a");
        List<Incarnation> others = Stream.of(awaitPid("b"), awaitPid("c"))
                .map(pid -> Incarnation.of(pid).orElseThrow())
                .toList();
        ProcessHandle.of(a).orElseThrow().destroyForcibly();
        assertThat(List.of(await("running"), await("running"), await("running")))
                .map(line -> line.substring(0, 9))
                .containsExactlyInAnyOrder("service a", "service b", "service c");
        assertThat(others).noneMatch(Incarnation::isAlive);
        supervisor.close();
        assertThat(log).isEmpty();
    }

    @Test
    void stoppingEndsEvenAServiceThatIgnoresTheSignalAndItsChildren() throws Exception {
        start("service a sh -c \"trap '' TERM; sleep 600; true\"\non init\n start a");
        ProcessHandle shell = ProcessHandle.of(awaitPid("a")).orElseThrow();
        while (shell.children().findAny().isEmpty()) {
            Thread.sleep(2);
        }
        List<Incarnation> tree = Stream.concat(Stream.of(shell), shell.children())
                .map(each -> Incarnation.of(each.pid()).orElseThrow())
                .toList();
        supervisor.close();
        assertThat(tree).noneMatch(Incarnation::isAlive);
        assertThat(folder.toFile().list()).containsExactly("a.rc");
    }

    @Test
    void aSuccessorFindsAServiceWhosePidWasNeverNotedAndTrustsNoReusedPid() throws Exception {
        String text = "service a sleep 600\nservice b sleep 600\non init\n class_start default";
        Launcher launcher = new Launcher(folder);
        Process survivor = launcher.launch(rc(text).services.get("a"));
        try {
            new ChildRecords(folder, launcher).write(Map.of("b", new Incarnation(survivor.pid(), 1)), "a");
            start(text);
            assertThat(await("a:")).contains("pid " + survivor.pid() + ", taken over");
            assertThat(awaitPid("b")).isNotEqualTo(survivor.pid());
            supervisor.close();
            assertThat(survivor.waitFor()).isEqualTo(128 + 15);
        } finally {
            survivor.destroyForcibly();
        }
    }

    @Test
    void aPlantedRecordStartsNothing() throws Exception {
        Files.createSymbolicLink(folder.resolve("manager.children"), folder.resolve("a.rc"));
        start("service a sleep 600\non init\n start a");
        assertThat(supervisor.criticalFailure().get()).contains("is not this user's file");
        assertThat(supervisor.describe()).containsExactly("a: stopped");
    }

    private RcFile rc(String text) throws IOException {
        return RcFile.read(Files.writeString(folder.resolve("a.rc"), text));
    }

    private void start(String text) throws IOException {
        if (supervisor != null) {
            supervisor.close();
        }
        supervisor = new Supervisor(rc(text), folder, QUICK, log::add);
        supervisor.begin();
    }

    private CompletableFuture<Boolean> demand(String key) {
        CompletableFuture<Boolean> registered = new CompletableFuture<>();
        supervisor.demand(key, registered);
        return registered;
    }

    private long awaitPid(String service) throws InterruptedException {
        return Long.parseLong(await(service + ": running").replaceAll("\\D", ""));
    }

    /** Skips lines until one has the text. */
    private String await(String text) throws InterruptedException {
        String line = log.take();
        return line.contains(text) ? line : await(text);
    }
}

package io.jbinder.cli.internal.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.cli.internal.Main;
import io.jbinder.cli.internal.Outcome;
import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class ManagerCommandTest {
    private static final String NAP = "service nap sleep 600\n seclabel x\non init\n start nap\n";

    @TempDir
    Path directory;

    @Test
    void aSuccessorTakesOverTheServicesAndStopsThemWhenTold() throws Exception {
        Path rc = write("a.rc", NAP);
        try (Jvm first = manager("--rc", rc)) {
            assertThat(first.await("warning")).contains("a.rc:2:", "seclabel");
            long pid = Long.parseLong(first.await("running as").replaceAll("\\D", ""));
            assertThat(Outcome.of("manager", "--dir", directory, "--rc", rc))
                    .matches(
                            second -> second.status() == 1 && second.err().contains("already running in " + directory));
            assertThat(Outcome.of("dumpsys", "--dir", directory, "manager").out())
                    .isEqualTo("nap: running as pid " + pid + "\n");
            first.signal("KILL");
            first.process.waitFor();

            try (Jvm successor = manager("--rc", rc)) {
                successor.await("pid " + pid + ", taken over");
                assertThat(successor.process.children()).isEmpty();
                successor.signal("TERM");
                assertThat(successor.process.waitFor()).isZero();
            }
            // A zombie, which its new parent may never collect, has no command.
            assertThat(ProcessHandle.of(pid).flatMap(nap -> nap.info().command()))
                    .isEmpty();
            assertThat(directory.resolve("manager.children")).doesNotExist();
        }
    }

    @Test
    void aManagerThatIsToldToStopShutsDownInOrder() throws Exception {
        try (Jvm manager = manager();
                Driver driver = Driver.at(directory);
                Parcel data = Parcel.obtain()) {
            manager.await("ready");
            IBinder root = driver.open().getContextObject();
            assertThat(root.pingBinder()).isTrue();
            manager.signal("TERM");
            assertThat(manager.process.waitFor()).isZero();
            // Only a shutdown tells the caller that its call never ran.
            assertThatThrownBy(() -> root.transact(IBinder.PING_TRANSACTION, data, null, 0))
                    .isInstanceOf(CallRefusedException.class);
        }
    }

    @Test
    void ofTwoThatRaceOneWins() throws Exception {
        try (Jvm one = manager("--json");
                Jvm other = manager("--json")) {
            assertThat(List.of(one.await("director"), other.await("director")))
                    .anyMatch(line -> line.startsWith("{\"ready\":true,\"directory\":\"" + directory))
                    .anyMatch(line -> line.contains("already running"));
        }
    }

    @Test
    void aCriticalCrashLoopStopsEverything() throws Exception {
        try (Jvm manager = manager("--rc", write("a.rc", NAP + " start bad\nservice bad false\n critical"))) {
            long pid = Long.parseLong(manager.await("nap: running").replaceAll("\\D", ""));
            manager.await("the critical service bad is in a crash loop");
            assertThat(manager.process.waitFor()).isEqualTo(1);
            assertThat(ProcessHandle.of(pid)).isEmpty();
        }
    }

    @Test
    void aFaultyFileStartsNothing() throws IOException {
        Path world = directory.resolve("world");
        Path rc = write("a.rc", "service a touch " + directory + "/started\non init\n start a\n");
        Path badRc = write("b.rc", Files.readString(rc) + " strat b\n stp a");
        Path policy = write("policy", "allow * add *\nallow * fnd *\ndeny");
        assertThat(Outcome.of("manager", "--dir", world, "--rc", badRc))
                .isEqualTo(new Outcome(1, "", """
                        jbinder manager: %1$s:4: unknown command 'strat'
                        jbinder manager: %1$s:5: unknown command 'stp'
                        """.formatted(badRc)));
        assertThat(Outcome.of("manager", "--dir", world, "--rc", rc, "--policy", policy)
                        .err())
                .contains(policy + ":2: unknown permission", policy + ":3: unknown statement");
        assertThat(Outcome.of("manager", "--dir", world, "--rc", rc, "--check").status())
                .isZero();
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("a.rc", "b.rc", "policy");
    }

    @Test
    void aFaultyImportFailsTheCheckButNotTheStart() throws Exception {
        write("b.rc", "service b true\n onshot");
        Path rc = write("a.rc", "import b.rc\n" + NAP);

        Outcome check = Outcome.of("manager", "--check", "--rc", rc);
        assertThat(check.status()).isOne();
        assertThat(check.out()).isEqualTo("nap: starts with the manager: sleep 600\n1 service, 1 fault, 2 warnings\n");
        assertThat(Outcome.of("manager", "--check", "--json", "--rc", rc).json().get("starts"))
                .hasToString("true");

        try (Jvm manager = manager("--rc", rc)) {
            manager.await("b.rc:2: unknown service option 'onshot'");
            manager.await("nap: running");
            manager.signal("TERM");
            assertThat(manager.process.waitFor()).isZero();
        }
    }

    @Test
    void aCheckSaysWhatWouldStartAndCountsWhatIsWrong() throws IOException {
        write("a.rc", "service a sleep 1\nservice b true\n interface aidl demo.IB\nservice c /no/such");
        Path extra = write("extra", "on init\n start a");

        Outcome sound = Outcome.of("manager", "--check", "--rc", directory, "--rc", extra);

        assertThat(sound.status()).isZero();
        assertThat(sound.out()).isEqualTo("""
                a: starts with the manager: sleep 1
                b: starts on demand for demo.IB: true
                c: never starts: /no/such
                3 services, 0 faults, 2 warnings
                """);
        assertThat(sound.err()).contains("a.rc:4: warning: nothing can start", "/no/such is not an executable file");

        write("b.rc", "junk\nmore junk");
        Outcome faulty = Outcome.of("manager", "--check", "--json", "--rc", directory, "--rc", extra);
        assertThat(faulty.status()).isOne();
        assertThat(faulty.json().get("faults")).hasSize(2);
        assertThat(faulty.json().get("starts")).hasToString("false");
        assertThat(faulty.json().at("/services/0/withManager").asBoolean()).isTrue();
    }

    @Test
    void aLocaleThatWouldGarbleACommandDrawsAWarning() throws IOException {
        Path rc = write("a.rc", "service a echo caf\u00e9");
        try (Jvm check = new Jvm(Map.of("LC_ALL", "C"), Main.class, "manager", "--check", "--rc", rc)) {
            assertThat(check.await("gets a ?")).contains("a.rc:1: warning", "LC_ALL=C.UTF-8");
        }
    }

    @Test
    void theToolsNameAMissingManagerAndObeyThePolicy() throws IOException {
        assertThat(Outcome.of("service", "list", "--dir", directory))
                .matches(list -> list.status() == 1
                        && list.err().contains("Start one with `jbinder manager --dir " + directory));
        try (Jvm manager = manager("--policy", write("policy", "allow * find,list *"))) {
            assertThat(manager.await("ready"))
                    .isEqualTo("Service manager ready in " + directory + " (pid " + manager.process.pid() + ")");
            for (String tool : List.of("stats", "trace")) {
                assertThat(Outcome.of(tool, "--dir", directory))
                        .matches(denied -> denied.status() == 1 && denied.err().contains("may not inspect"));
            }
            assertThat(Outcome.of("dumpsys", "--dir", directory, "--thread", "manager")
                            .err())
                    .contains("may not inspect");
            assertThat(Outcome.of("dumpsys", "--dir", directory).status()).isZero();
        }
    }

    private Jvm manager(Object... options) throws IOException {
        return new Jvm(
                Main.class,
                Stream.concat(Stream.of("manager", "--dir", directory), Stream.of(options))
                        .toArray());
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }
}

package io.jbinder.cli.internal.manager;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.jbinder.cli.internal.Main;
import io.jbinder.cli.internal.Outcome;
import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.servicemanager.ServiceManager;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The tools, against a manager and services in JVMs of their own. */
@EnabledOnOs(OS.LINUX)
class ToolsTest {
    private static final String FOOTER = "--------- \\d+\\.\\d{3}s was the duration of dumpsys \\w+,"
            + " ending at: \\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d";

    @TempDir
    static Path directory;

    private static Jvm manager;
    private static Jvm server;

    @BeforeAll
    static void startWorld() throws IOException {
        manager = new Jvm(Main.class, "manager", "--dir", directory);
        manager.await("ready");
        server = new Jvm(DemoServices.class, directory);
        server.await("serving");
    }

    @AfterAll
    static void endWorld() {
        Stream.of(server, manager).filter(Objects::nonNull).forEach(Jvm::close);
    }

    @Test
    void cli1ServiceList() throws IOException {
        assertThat(run("service list")).isEqualTo(new Outcome(0, """
                Found 4 services:
                0\techo: [demo.IEcho]
                1\tevil: [demo.\\u001b[2J]
                2\tmanager: [android.os.IServiceManager]
                3\turgent: [demo.IUrgent]
                """, ""));
        Outcome json = run("service list --json");
        assertThat(json.out()).doesNotContain("\033");
        assertThat(json.json().at("/services/1/descriptor").asText()).isEqualTo("demo." + DemoServices.ESCAPE);
    }

    @Test
    void cli2ServiceCheck() {
        assertThat(run("service check echo")).isEqualTo(new Outcome(0, "Service echo: found\n", ""));
        assertThat(Outcome.of("service", "check", "none", "--dir", directory))
                .isEqualTo(new Outcome(1, "Service none: not found\n", ""));
        assertThat(run("service --json check echo").out()).isEqualTo("{\"name\":\"echo\",\"found\":true}\n");
    }

    @Test
    void cli3ServiceCallWritesEachType(@TempDir Path files) throws IOException {
        try (Parcel expected = Parcel.obtain()) {
            expected.writeInt(-1);
            expected.writeLong(1L << 40);
            expected.writeFloat(1.5f);
            expected.writeDouble(-2.5);
            expected.writeString("--help");
            expected.writeStrongBinder(null);
            Outcome call = run("service call echo 1 i32 -1 i64 1099511627776 f 1.5 d -2.5 s16 --help null --json");
            assertThat(call.json().get("hex").asText()).isEqualTo(HexFormat.of().formatHex(expected.marshall()));
            assertThat(call.status()).isZero();
        }
        Path file = Files.writeString(files.resolve("file"), "A");
        try (ParcelFileDescriptor open =
                ParcelFileDescriptor.open(file.toFile(), ParcelFileDescriptor.MODE_READ_ONLY)) {
            for (String argument : List.of("fd " + file, "afd " + file, "nfd " + open.getFd())) {
                assertThat(run("service call echo 2 " + argument).out())
                        .isEqualTo("Result: Parcel(\t00000041    'A...')\n");
            }
        }
    }

    @Test
    void cli4ServiceCallOutput() {
        assertThat(run("service call echo 1").out()).isEqualTo("Result: Parcel(NULL)\n");
        assertThat(run("service call echo 1 i32 0 i32 1").out())
                .isEqualTo("Result: Parcel(\t00000000 00000001   '........')\n");
        assertThat(run("service call echo 1 i32 0 s16 hello").out()).isEqualTo("""
                Result: Parcel(\t
                0x00000000: 00000000 00000005 00650068 006c006c '........h.e.l.l.'
                0x00000010: 0000006f                            'o...            ')
                """);
        assertThat(run("service call echo 4"))
                .matches(call -> call.status() == 0 && call.out().contains("0x00000010: "));
        assertThat(run("service call echo 9"))
                .isEqualTo(new Outcome(
                        1,
                        "Result: Parcel(Error: 0xffffffffffffffb6 \"Bad message\")\n",
                        "service: The service has no method 9\n"));
        Outcome thrown = run("service call echo 3");
        assertThat(thrown.status()).isEqualTo(1);
        assertThat(thrown.out()).contains("fffffffb");
        assertThat(thrown.err()).endsWith("IllegalStateException: no \\u001b[2J\n");
    }

    @Test
    void cli5ServiceErrors() {
        for (String name : List.of("none", "nameless")) {
            assertThat(run("service call " + name + " 1"))
                    .isEqualTo(new Outcome(10, "", "service: Service " + name + " does not exist\n"));
        }
        for (String bad : List.of(
                "frob",
                "check",
                "call echo",
                "call echo x",
                "call echo 1 i32",
                "call echo 1 i32 x",
                "call echo 1 i8 1",
                "call echo 1 fd /no/such")) {
            assertThat(run("service " + bad))
                    .as(bad)
                    .matches(call -> call.status() == 10
                            && call.out().isEmpty()
                            && call.err().contains("service"));
        }
        for (String help : List.of("service", "service -h", "service -?")) {
            assertThat(run(help))
                    .matches(call -> call.status() == 0 && call.out().contains("Examples:"));
        }
    }

    @Test
    void cli6DumpsysSyntax() {
        assertThat(run("dumpsys -t 30 echo -l --json x")).isEqualTo(new Outcome(0, "demo.IEcho [-l, --json, x]\n", ""));
        assertThat(run("dumpsys --help").out()).contains("--skip", "Examples:");
        for (String bad : List.of("--frob", "-t 0", "-T x", "--priority LOW", "--skip", "-l echo")) {
            assertThat(run("dumpsys " + bad).status()).as(bad).isEqualTo(255);
        }
    }

    @Test
    void cli7DumpsysLists() {
        assertThat(run("dumpsys -l").out())
                .isEqualTo("Currently running services:\n  echo\n  evil\n  manager\n  urgent\n");
        assertThat(run("dumpsys -l --proto").out()).isEqualTo("Currently running services:\n  urgent\n");
        assertThat(run("dumpsys --skip echo evil").out())
                .startsWith("Currently running services:\n  echo (skipped)\n  evil (skipped)\n  manager\n  urgent\n---")
                .doesNotContain("demo.IEcho");
    }

    @Test
    void cli8SeveralDumpsAreFramed() throws IOException {
        Outcome all = run("dumpsys");
        assertThat(all.status()).isZero();
        assertThat(all.out())
                .containsPattern("\n-{79}\nDUMP OF SERVICE echo:\ndemo.IEcho \\[-a]\n" + FOOTER + "\n-{79}\n")
                .doesNotContain("\033");
        assertThat(run("dumpsys --json").json().at("/services/0/dump").asText()).isEqualTo("demo.IEcho [-a]\n");
        try (Driver driver = Driver.at(directory)) {
            BinderProcess process = driver.open();
            process.startThreadPool();
            ServiceManager.of(process)
                    .addService("vital", new Binder(), false, ServiceManager.DUMP_FLAG_PRIORITY_CRITICAL);
            assertThat(run("dumpsys --priority CRITICAL").out())
                    .contains("DUMP OF SERVICE CRITICAL urgent:\ndemo.IUrgent [--dump-priority, CRITICAL]\n");
        }
        while (run("service check vital").status() == 0) {
            Thread.onSpinWait();
        }
    }

    @Test
    void cli9TheDumpCall() throws IOException {
        assertThat(run("dumpsys --priority NORMAL").out()).isEqualTo("demo.\\u001b[2J [--dump-priority, NORMAL, -a]\n");
        assertThat(run("dumpsys --json --proto")
                        .json()
                        .at("/services/0/dumpBase64")
                        .binaryValue())
                .asString()
                .isEqualTo("demo.IUrgent [-a, --proto]\n");
        assertThat(run("dumpsys echo throw").out()).contains("Exception occurred while dumping", "cannot dump");
    }

    @Test
    void cli10SlowAndMissingServices() {
        String notice = "\n*** SERVICE 'echo' DUMP TIMEOUT (300ms) EXPIRED ***\n\n";
        Outcome slow = run("dumpsys -T 300 echo hang");
        assertThat(slow.out()).endsWith(notice + notice);
        assertThat(slow.status()).isEqualTo(1);
        assertThat(run("dumpsys none")).isEqualTo(new Outcome(1, "", "Can't find service: none\n"));
    }

    @Test
    void cli11InformationModes() {
        long pid = server.process.pid();
        assertThat(run("dumpsys --pid echo").out()).isEqualTo(pid + "\n");
        assertThat(run("dumpsys --clients --thread --stability --pid --dump urgent")
                        .out())
                .matches("Service host process PID: " + pid
                        + "\nStability: system stability\nThreads in use: \\d+/[1-9]\\d*\nClient PIDs: (\\d+, )*"
                        + manager.process.pid() + "(, \\d+)*\ndemo.IUrgent \\[]\n");
    }

    @Test
    void statsShowsEachProcess() throws IOException {
        Outcome stats = run("stats");
        assertThat(stats.out())
                .containsPattern(
                        " " + server.process.pid() + " +\\d+ +\\d+/\\d+/16 .*MiB .* echo evil nameless urgent\n")
                .containsPattern(manager.process.pid() + " .* manager\n");
        assertThat(stats.status()).isZero();
        assertThat(run("stats --json").json().findValues("stats"))
                .anyMatch(figures -> figures.get("nodes").asInt() >= 4
                        && figures.get("callsSent").asInt() >= 4);
        try (Jvm watch = new Jvm(Main.class, "stats", "--watch", "--dir", directory)) {
            watch.await("echo evil");
            watch.await("echo evil");
        }
    }

    @Test
    void aStoppedProcessIsReportedAndHoldsUpNoOther() throws Exception {
        server.signal("STOP");
        try {
            Outcome stats = run("stats");
            assertThat(stats.out()).contains("(does not answer)  echo").containsPattern("MiB.* manager\n");
            assertThat(stats.status()).isEqualTo(1);
            assertThat(run("dumpsys -T 100").out()).contains("'echo' DUMP TIMEOUT", "'urgent' DUMP TIMEOUT");
        } finally {
            server.signal("CONT");
        }
    }

    @Test
    void traceShowsCallsAndLeavesNoTracerBehind() throws Exception {
        try (Driver driver = Driver.at(directory);
                Jvm trace = new Jvm(Main.class, "trace", "--dir", directory)) {
            trace.await("tracing");
            run("service call evil 1 i32 1");
            assertThat(trace.await("  1  "))
                    .matches("\\d\\d:\\d\\d:\\d\\d\\.\\d{6} BR_TRANSACTION two-way +"
                            + ProcessHandle.current().pid() + "/\\d+ +" + server.process.pid()
                            + " +1 +\\d+ +[\\d.]+us  demo.\\\\u001b\\[2J");

            BinderProcess late = driver.open();
            ServiceManager.of(late).listServices();
            while (!LocalProcess.of(late).isTraced()) {
                Thread.sleep(5);
            }
            trace.signal("TERM");
            while (LocalProcess.of(late).isTraced()) {
                Thread.sleep(5);
            }
        }
    }

    @Test
    void traceNamesTheMethod() throws Exception {
        try (Jvm trace = new Jvm(Main.class, "trace", "--dir", directory)) {
            trace.await("tracing");
            run("service check echo");
            assertThat(trace.await("IServiceManager.checkService")).endsWith("android.os.IServiceManager.checkService");
        }
    }

    @Test
    void traceFollowsOneServiceUpToACount() throws Exception {
        try (Jvm trace = new Jvm(Main.class, "trace", "echo", "--json", "--count", 1, "--dir", directory)) {
            trace.await("tracing 1 process");
            run("service call echo 1");
            assertThat(new ObjectMapper()
                            .readTree(trace.await("{"))
                            .get("descriptor")
                            .asText())
                    .isEqualTo("demo.IEcho");
            assertThat(trace.process.waitFor()).isZero();
        }
        assertThat(run("trace none").err()).contains("does not exist");
    }

    private static Outcome run(String line) {
        List<Object> words = new ArrayList<>(List.of(line.split(" ")));
        words.addAll(1, List.of("--dir", directory));
        return Outcome.of(words.toArray());
    }
}

package io.jbinder.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.tests.harness.Jvms;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** What must also work on the newest JDK that is installed. */
class NewerJdkTest {
    /** With Unsafe denied, the library runs on the JDK's memory. The JDK that runs the build covers Chronicle's. */
    @Test
    @Timeout(400)
    void theConformanceSuitePassesWithoutUnsafe(@TempDir Path folder) throws Exception {
        Optional<Jvms.Jdk> newer = Jvms.newer();
        assumeTrue(newer.isPresent(), "no newer JDK is installed");
        assumeTrue(newer.get().version() >= 23, "no JDK can deny Unsafe");
        List<String> deny = List.of("--sun-misc-unsafe-memory-access=deny");
        Path output = folder.resolve("output");
        Process suite = new ProcessBuilder(Jvms.command(newer.get(), Jvms.CLASS_PATH, deny, NewerJdkTest.class))
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(suite.waitFor()).as(Files.readString(output)).isZero();
        } finally {
            suite.destroyForcibly();
        }
    }

    @Test
    void theBenchmarkStartsItsPeer(@TempDir Path folder) throws Exception {
        Optional<Jvms.Jdk> newer = Jvms.newer();
        assumeTrue(newer.isPresent(), "no newer JDK is installed");
        Path command = Path.of("../cli/target/dist/jbinder-0.1.0/jbinder-0.1.0/bin/jbinder");
        assumeTrue(Files.exists(command), "needs the command that mvn package builds");
        ProcessBuilder builder = new ProcessBuilder(command.toString(), "bench", "echo", "--out=" + folder);
        builder.command()
                .addAll(List.of("--rounds=1", "--warmup=0", "--time=0.1", "--jvm-option=-XX:TieredStopAtLevel=1"));
        builder.environment().put("JAVA_HOME", newer.get().home().toString());
        Process bench = builder.redirectErrorStream(true).start();
        try {
            assertThat(bench.inputReader().lines())
                    .anyMatch(line -> line.contains("Aeron"))
                    .noneMatch(line -> line.contains("missing"));
            assertThat(bench.waitFor()).isZero();
        } finally {
            bench.destroy();
        }
    }

    public static void main(String[] args) {
        try (Driver driver = Driver.embedded()) {
            assertThat(driver.open().snapshot().arenas()).isEqualTo(ProcessSnapshot.Arenas.JDK);
        }
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(DiscoverySelectors.selectPackage("io.jbinder.tests.conformance"))
                                .configurationParameter("junit.jupiter.execution.timeout.default", "120s")
                                .configurationParameter(
                                        "junit.jupiter.execution.timeout.thread.mode.default", "SEPARATE_THREAD")
                                .build(),
                        listener);
        TestExecutionSummary summary = listener.getSummary();
        summary.printFailuresTo(new PrintWriter(System.out, true), 20);
        System.exit(summary.getTotalFailureCount() == 0 && summary.getTestsSucceededCount() > 0 ? 0 : 1);
    }
}

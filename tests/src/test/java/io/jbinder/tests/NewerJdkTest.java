package io.jbinder.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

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

/** Runs the conformance suite again on the newest JDK that is installed. */
class NewerJdkTest {
    @Test
    @Timeout(400)
    void theConformanceSuitePasses(@TempDir Path folder) throws Exception {
        Optional<Jvms.Jdk> newer = Jvms.newer();
        assumeTrue(newer.isPresent(), "no newer JDK is installed");
        Path output = folder.resolve("output");
        Process suite = new ProcessBuilder(Jvms.command(newer.get(), Jvms.CLASS_PATH, List.of(), NewerJdkTest.class))
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(suite.waitFor()).as(Files.readString(output)).isZero();
        } finally {
            suite.destroyForcibly();
        }
    }

    public static void main(String[] args) {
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

package io.jbinder.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.platform.internal.jvm.JvmFlags;
import io.jbinder.servicemanager.ServiceManager;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each example as a user would, in a JVM of its own. */
class ExamplesTest {
    private final List<Process> started = new ArrayList<>();

    @TempDir
    Path directory;

    @AfterEach
    void endAll() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
    }

    @Test
    void embedded() throws Exception {
        assertThat(output(start(Embedded.class))).containsExactly("5");
    }

    @Test
    void aServerAndAClientInTwoJvms() throws Exception {
        start(Hello.class);
        assertThat(output(start(Hello.class, "world"))).containsExactly("Hello, world");
    }

    @Test
    void theSameWithoutEndpoints() throws Exception {
        start(Bare.class);
        assertThat(output(start(Bare.class, "world"))).containsExactly("Hello, world");
    }

    @Test
    void twoEndpointsInTwoJvms() throws Exception {
        start(Pricing.class);
        assertThat(output(start(Pricing.class, "ACME"))).containsExactly("Quote[symbol=ACME, cents=4200]");
    }

    @Test
    void aChildJvmThatCrashes() throws Exception {
        assertThat(output(start(Isolated.class)))
                .startsWith("DeadObjectException")
                .anyMatch(line -> line.contains("exited with status 139"))
                .endsWith("4");
    }

    @Test
    void callbacksAndDeath() throws Exception {
        assertThat(output(start(Ticker.class)))
                .containsExactly("price 4200", "a subscriber died", "price 4200", "the ticker died");
    }

    @Test
    void frames() throws Exception {
        assertThat(output(start(Frames.class))).containsExactly("01010101", "02020202", "03030303", "ffcc00ff");
    }

    @Test
    void aServiceBoundOnDemand() throws Exception {
        assertThat(output(start(OnDemand.class))).containsExactly("playing Blue in Green", "destroyed");
    }

    @Test
    void aLazyServiceEndsAfterItsLastClient() throws Exception {
        try (Driver driver = Driver.at(directory)) {
            ServiceManager.host(driver.open());
            Process lazy = start(Lazy.class);
            BinderProcess client = driver.open();
            assertThat(ServiceManager.of(client)
                            .waitForService("media.IThumbnails/default")
                            .pingBinder())
                    .isTrue();
            client.close();
            assertThat(output(lazy)).isEmpty();
        }
    }

    @Test
    void aHandlerStopsWhenItsCallerHasGone() throws Exception {
        assertThat(output(start(Searching.class))).containsExactly("7", "CallTimeoutException", "stopped for acme");
    }

    @Test
    void exceptionsTimeoutsAndCancelling() throws Exception {
        assertThat(output(start(Failing.class)))
                .containsExactly("ACME is not listed", "4200", "stopped looking for ACME");
    }

    @Test
    void aPlainClassAndAnAdapter() throws Exception {
        assertThat(output(start(Carrying.class)))
                .containsExactly("00000000-0000-0000-0000-000000000007 urgent: true", "[notes/fees.txt]");
    }

    @Test
    void aStream() throws Exception {
        assertThat(output(start(Watching.class)))
                .containsExactly("Tick[symbol=ACME, cents=4200]", "The market has closed");
    }

    @Test
    void metricsAndAuthorisation() throws Exception {
        assertThat(output(start(Metered.class)))
                // Before these, the service logs the stack that another user may not see.
                .endsWith("User 1002 may not post prices", "post SecurityException 1", "post ok 1");
    }

    @Test
    void oneTraceAcrossTwoJvms() throws Exception {
        Process server = start(Traced.class);

        List<String> asked = output(start(Traced.class, "ACME"));

        // Each is a trace, a span, its parent and its name.
        String[] call = asked.get(0).split(" ");
        String[] lookUp = server.inputReader().readLine().split(" ");
        String[] handler = server.inputReader().readLine().split(" ");
        assertThat(asked).endsWith("4200");
        assertThat(handler).containsExactly(call[0], lookUp[2], call[1], "io.jbinder.examples.Traced.Quotes/latest");
        assertThat(lookUp).containsExactly(call[0], lookUp[1], handler[1], "look-up");
    }

    private Process start(Class<?> main, String... args) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData"));
        command.addAll(JvmFlags.required());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(args));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("JBINDER_DIR", directory.toString());
        Process process = builder.start();
        started.add(process);
        return process;
    }

    /** Standard error included: it must be empty. */
    private static List<String> output(Process process) throws InterruptedException {
        List<String> lines = process.inputReader().lines().toList();
        assertThat(process.waitFor()).as("exit status after %s", lines).isZero();
        return lines;
    }
}

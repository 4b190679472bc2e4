package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.UncheckedRemoteException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.ServiceSpecificException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Prices;
import io.jbinder.tests.harness.PricesStub;
import io.jbinder.tests.harness.World;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a caller learns of a failure. */
class FailureTest extends Conformance {
    private static final String LONG = "x".repeat(20_000);

    @Test
    void aDeclaredExceptionArrivesAsItsOwnClass() throws Exception {
        Actor server = world.server();

        assertDeclaredOnesArrive(pricesIn(server));

        assertThat(server.warnings()).as("only the long message is logged").allMatch(warning -> warning.contains(LONG));
    }

    @Test
    void soItDoesWithDirectDispatch() throws Exception {
        assumeTrue(kind == World.Kind.EMBEDDED, "direct dispatch is for one JVM");

        assertDeclaredOnesArrive(pricesIn(world.actor(config -> config.withDispatch(ProcessConfig.Dispatch.DIRECT))));
    }

    @Test
    void anyOtherTravelsAsBefore() throws Exception {
        Prices prices = pricesIn(world.server());

        assertThatThrownBy(() -> prices.undeclared("symbol"))
                .isExactlyInstanceOf(RemoteException.class)
                .hasMessageContaining("NoSuchSymbol: No symbol 'ACME' is listed");
        assertThatThrownBy(() -> prices.undeclared("stale")).isExactlyInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> prices.latest("limited"))
                .isExactlyInstanceOf(ServiceSpecificException.class)
                .hasFieldOrPropertyWithValue("errorCode", 429);
        assertThatThrownBy(() -> prices.latest("bug")).isExactlyInstanceOf(UncheckedRemoteException.class);
        assertThat(failuresOf(prices, "refused"))
                .as("the service's own call was refused, and this one ran")
                .map(each -> each instanceof UncheckedRemoteException ? each.getCause() : each)
                .hasOnlyElementsOfType(RemoteException.class)
                .doesNotHaveAnyElementsOfTypes(DeadObjectException.class);
    }

    @Test
    void theCallerSeesTheLineThatThrewAndItsCauses() throws Exception {
        Actor server = world.server();
        Prices prices = pricesIn(server);
        String line = failure("bug").getStackTrace()[0].toString();

        assertThat(failuresOf(prices, "bug"))
                .map(FailureTest::printed)
                .allSatisfy(text -> assertThat(text)
                        .containsPattern("Caused by: demo\\.Prices\\.\\w+ in pid " + server.pid()
                                + " threw java.lang.ArithmeticException: odd")
                        .contains("\tat " + line, "Caused by: java.io.IOException: disk\\n\\u001b[2J")
                        .doesNotContain("\u001b"));
        assertThat(printed(catchThrowable(() -> prices.undeclared("stale"))))
                .contains("FailureTest.failure(")
                .doesNotContain("calls.callee");
    }

    @Test
    void aTraceIsBoundedAndKeepsBothEndsOfAStackAndTheRootCause() throws Exception {
        Prices prices = pricesIn(world.server());

        assertThat(failuresOf(prices, "deep"))
                .map(FailureTest::printed)
                .allSatisfy(text -> assertThat(text)
                        .contains("Prices$Failing.latest(", "frames left out", "java.io.EOFException: root")
                        .hasSizeLessThan(40_000));
        assertThat(failuresOf(prices, "ring"))
                .map(FailureTest::printed)
                .allSatisfy(text -> assertThat(text).containsOnlyOnce("Caused by: java.io.IOException: second"));
    }

    @Test
    void logsAndSnapshotsNameTheMethod() throws Exception {
        Actor server = world.server();
        Prices prices = pricesIn(server);

        failuresOf(prices, "bug");
        prices.tell("stale");

        until("the oneway call has run", () -> server.warnings().size() == 5);
        assertThat(server.warnings())
                .map(warning -> warning.substring(0, warning.indexOf(" from pid")))
                .containsExactly(
                        "The handler of demo.Prices.latest",
                        "The handler of demo.Prices.latest",
                        "The handler of demo.Prices.later",
                        "The handler of demo.Prices.atOnce",
                        "The handler of oneway demo.Prices.tell");
        assertThat(server.<String>ask(
                        stage -> stage.process().snapshot().failed().get(0).failure()))
                .isEqualTo("demo.Prices.latest: java.lang.ArithmeticException: odd");
    }

    @Test
    void theCallersOwnFailuresNameTheMethod() throws Exception {
        Actor server = world.server();
        Prices prices = pricesIn(server);

        assertThatThrownBy(() -> prices.undeclared("large"))
                .isInstanceOf(TransactionTooLargeException.class)
                .hasMessageEndingWith("(in demo.Prices.undeclared)");
        assertThatThrownBy(() -> prices.tell("x".repeat(2 * MIB)))
                .hasCauseInstanceOf(TransactionTooLargeException.class)
                .hasMessageEndingWith("(in demo.Prices.tell)");
        Deadline deadline = Deadline.after(Duration.ofMillis(20));
        try (deadline) {
            assertThatThrownBy(() -> prices.latest("slow"))
                    .hasCauseInstanceOf(CallTimeoutException.class)
                    .hasMessageEndingWith("(in demo.Prices.latest)");
        }
        server.kill();

        assertThat(failuresOf(prices, "bug"))
                .map(each -> each instanceof UncheckedRemoteException ? each.getCause() : each)
                .hasOnlyElementsOfType(DeadObjectException.class)
                .map(each -> each.getMessage().replaceAll(".* \\(in demo.Prices.(\\w+)\\)", "$1"))
                .containsExactly("latest", "latest", "later", "atOnce");
        assertThat(world.me().snapshot().failed())
                .map(ProcessSnapshot.Transaction::failure)
                .hasSize(7)
                .allMatch(text -> text.contains("demo.Prices."));
    }

    private static void assertDeclaredOnesArrive(Prices prices) {
        assertArrives(prices, "symbol", Prices.NoSuchSymbol.class, "No symbol 'ACME' is listed");
        assertArrives(prices, "file", FileNotFoundException.class, "prices.csv");
        assertArrives(prices, "subclass", IOException.class, "cut\nshort");
        assertArrives(prices, "silent", IOException.class, null);
        assertArrives(prices, "long", IOException.class, LONG);
        assertArrives(prices, "stale", Prices.Stale.class, "an hour old");
        assertArrives(prices, "closed", Prices.Closed.class, "The market is closed");
        assertThatThrownBy(() -> prices.latest("symbol")).hasFieldOrPropertyWithValue("symbol", "ACME");
    }

    private static void assertArrives(Prices prices, String how, Class<?> type, String message) {
        assertThat(failuresOf(prices, how)).allSatisfy(each -> {
            assertThat(each).isExactlyInstanceOf(type);
            assertThat(each.getMessage()).isEqualTo(message);
            assertThat(printed(each)).contains("FailureTest.failure(");
        });
    }

    /** In a slot, in a parcel, through a future, and in place of a future. */
    private static List<Throwable> failuresOf(Prices prices, String how) {
        return Stream.of(
                        catchThrowable(() -> prices.latest(how)),
                        catchThrowable(() -> prices.latest(List.of(how))),
                        catchThrowable(() -> prices.later(how).get()).getCause(),
                        catchThrowable(() -> prices.atOnce(how).get()).getCause())
                .toList();
    }

    private static Prices pricesIn(Actor server) throws Exception {
        return PricesStub.asInterface(server.share(stage -> Prices.serve(how -> {
            if (how.equals("slow")) {
                return catchThrowable(() -> stage.waitAt("never"));
            }
            return failure(how);
        })));
    }

    private static Throwable failure(String how) {
        return switch (how) {
            case "symbol" -> new Prices.NoSuchSymbol("ACME");
            case "file" -> new FileNotFoundException("prices.csv");
            case "subclass" -> new EOFException("cut\nshort");
            case "silent" -> new IOException();
            case "long" -> new IOException(LONG);
            case "stale" -> new Prices.Stale("an hour old", null);
            case "closed" -> new Prices.Closed();
            case "limited" -> new Prices.Limited(5);
            case "refused" -> new CallRefusedException("not this call");
            case "deep" -> deep(300);
            case "ring" -> ring();
            default -> new ArithmeticException("odd").initCause(new IOException("disk\n\u001b[2J"));
        };
    }

    private static Throwable deep(int depth) {
        return depth == 0 ? new EOFException("root") : new IOException("level " + depth, deep(depth - 1));
    }

    private static Throwable ring() {
        IOException first = new IOException("first");
        return first.initCause(new IOException("second", first));
    }

    private static String printed(Throwable failure) {
        StringWriter text = new StringWriter();
        failure.printStackTrace(new PrintWriter(text));
        return text.toString();
    }
}

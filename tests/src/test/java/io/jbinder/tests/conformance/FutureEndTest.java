package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Promiser;
import io.jbinder.tests.harness.PromiserStub;
import io.jbinder.tests.harness.Stage;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** How a future ends when its caller gives up, or its result is large. */
class FutureEndTest extends Conformance {
    /** The handler of this number waits at the gate "go". */
    private static final int SLOW = -1;

    @Test
    void cancellingCancelsTheServicesFutureAndFreesBothSides() throws Exception {
        Actor server = world.server();
        Promiser promiser = PromiserStub.asInterface(server.share(FutureEndTest::undecided));
        int count = 1000;
        int nodes = world.me().snapshot().nodes().size();
        int references = referencesIn(server);
        List<CompletableFuture<byte[]>> open =
                IntStream.range(0, count).mapToObj(promiser::fetch).toList();
        assertThat(world.me().snapshot().nodes()).hasSize(nodes + count);

        open.forEach(future -> future.cancel(false));

        until("all are cancelled", () -> cancelledIn(server).size() == count);
        until("the caller holds none", () -> world.me().snapshot().nodes().size() == nodes);
        until("the service holds none", () -> referencesIn(server) <= references);
        assertThat(server.warnings()).isEmpty();
        assertThat(server.<Boolean>ask(stage -> stage.process().shutdown(Await.WATCHDOG)))
                .as("a shutdown has nothing to wait for")
                .isTrue();
    }

    @Test
    void aCallerAtItsLimitOfObjectsCanCancel() throws Exception {
        Actor server = world.actor(config -> config.withMaxReferencesPerPeer(2)).withPool();
        Promiser promiser = PromiserStub.asInterface(server.share(FutureEndTest::undecided));
        CompletableFuture<byte[]> first = promiser.fetch(1);
        promiser.fetch(2);
        assertThatThrownBy(() -> Await.get(promiser.fetch(3))).hasMessageContaining("maxReferencesPerPeer");

        first.cancel(false);

        until("it is cancelled", () -> cancelledIn(server).equals(List.of(1)));
    }

    @Test
    void aStageThatBlocksDoesNotKeepAnotherFutureFromItsDeadline() throws Exception {
        Promiser promiser = PromiserStub.asInterface(world.service(FutureEndTest::undecided));
        Await.get(promiser.objects(0));

        List<CompletableFuture<byte[]>> both =
                Calls.within(Duration.ofSeconds(1), () -> List.of(promiser.fetch(1), promiser.fetch(2)));

        assertThatThrownBy(() -> Await.get(
                        both.get(0).exceptionally(failure -> both.get(1).join())))
                .isInstanceOf(CallTimeoutException.class);
    }

    @Test
    void soDoesReleasingTheProxy() throws Exception {
        Actor server = world.server();
        BinderProxy service = server.share(FutureEndTest::undecided);
        PromiserStub.asInterface(service).fetch(1);

        service.release();

        until("it is cancelled", () -> cancelledIn(server).equals(List.of(1)));
    }

    @Test
    void aDeadlineCoversTheResult() throws Exception {
        Actor server = world.server();
        Promiser promiser = PromiserStub.asInterface(server.share(FutureEndTest::undecided));
        CompletableFuture<byte[]> patient = within(Duration.ofHours(1), promiser, 1);

        CompletableFuture<byte[]> hasty = within(Duration.ofMillis(500), promiser, 2);
        promiser.fetch(3).orTimeout(1, TimeUnit.MILLISECONDS);

        assertThatThrownBy(() -> Await.get(hasty))
                .isInstanceOf(CallTimeoutException.class)
                .hasMessageEndingWith("Promiser.fetch)");
        until("both are cancelled", () -> cancelledIn(server).equals(List.of(2, 3)));
        server.run(stage -> futuresOf(stage).get(1).complete(bytes(1)));
        assertThat(Await.get(patient)).isEqualTo(bytes(1));
    }

    @Test
    void soDoesTheProcesssTimeout() throws Exception {
        Actor server = world.server();
        Actor client = world.actor(config -> config.withCallTimeout(Duration.ofMillis(1500)));
        client.give("service", server.share(FutureEndTest::undecided));

        client.run(stage -> assertThatThrownBy(() ->
                        Await.get(PromiserStub.asInterface(stage.get("service")).fetch(1)))
                .isInstanceOf(CallTimeoutException.class));

        until("it is cancelled", () -> cancelledIn(server).equals(List.of(1)));
    }

    @Test
    void aFutureThatIsReturnedAfterItsCallerGaveUpIsCancelled() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(FutureEndTest::undecided);
        Promiser promiser = PromiserStub.asInterface(service);
        Thread caller = new Thread(() -> promiser.fetch(SLOW));
        caller.start();
        assertThat(server.nextEvent()).isEqualTo(SLOW);

        caller.interrupt();
        caller.join();
        // Cancellations keep their order, so the first has run once the second has.
        promiser.fetch(1).cancel(false);
        until("the second is cancelled", () -> cancelledIn(server).equals(List.of(1)));
        server.open("go");

        until("the first is cancelled", () -> cancelledIn(server).equals(List.of(SLOW, 1)));
        assertThat(service.pingBinder()).isTrue();
    }

    @Test
    void aSharedFutureIsCancelledWhenItsLastCallerDies() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(FutureEndTest::undecided);
        Promiser promiser = PromiserStub.asInterface(service);
        Actor client = world.actor();
        client.give("service", service);
        client.run(stage -> PromiserStub.asInterface(stage.get("service")).fetch(1));

        promiser.fetch(1).cancel(false);
        promiser.fetch(2).cancel(false);
        until("the unshared one is cancelled", () -> cancelledIn(server).contains(2));
        assertThat(cancelledIn(server)).containsExactly(2);

        client.kill();
        until("the shared one is cancelled", () -> cancelledIn(server).contains(1));
    }

    @Test
    void cancellingAsTheResultLeavesHarmsNothing() throws Exception {
        Actor server = world.server();
        Promiser promiser = PromiserStub.asInterface(
                server.share(stage -> Promiser.serve(size -> CompletableFuture.supplyAsync(() -> bytes(size)))));
        int nodes = world.me().snapshot().nodes().size();

        for (int i = 0; i < 500; i++) {
            promiser.fetch(i).cancel(false);
        }

        assertThat(Await.get(promiser.fetch(5))).isEqualTo(bytes(5));
        until("the caller holds none", () -> world.me().snapshot().nodes().size() == nodes);
        assertThat(server.warnings()).isEmpty();
    }

    @Test
    void aResultMayBeAsLargeAsAReply() throws Exception {
        int region = 64 * KIB;
        world.me(config -> config.withRegionSize(region));
        Promiser promiser = PromiserStub.asInterface(
                world.service(stage -> Promiser.serve(size -> CompletableFuture.completedFuture(bytes(size)))));
        // A reply has a header, and the array a length.
        int largest = region - 2 * Integer.BYTES;

        for (int size : new int[] {region / 2 - 80, region / 2 - 60, region / 2, region - 1001, largest}) {
            assertThat(Await.get(promiser.fetch(size))).isEqualTo(bytes(size));
        }
        for (int count = 850; count < 860; count++) {
            assertThat(Await.get(promiser.objects(count)))
                    .hasSize(count)
                    .doesNotContainNull()
                    .doesNotHaveDuplicates();
        }
        assertThatThrownBy(() -> Await.get(promiser.fetch(largest + 1)))
                .isInstanceOf(TransactionTooLargeException.class)
                .hasMessageEndingWith("Promiser.fetch)");
    }

    /** Has one future for each number, which only the test completes. */
    private static IBinder undecided(Stage stage) {
        stage.keep("futures", new ConcurrentHashMap<>());
        return Promiser.serve(number -> {
            if (number == SLOW) {
                stage.report(SLOW);
                try {
                    stage.waitAt("go");
                } catch (InterruptedException e) {
                    throw new AssertionError(e);
                }
            }
            return futuresOf(stage).computeIfAbsent(number, unused -> new CompletableFuture<>());
        });
    }

    private static Map<Integer, CompletableFuture<byte[]>> futuresOf(Stage stage) {
        return stage.get("futures");
    }

    private static List<Integer> cancelledIn(Actor server) throws Exception {
        return server.ask(stage -> futuresOf(stage).entrySet().stream()
                .filter(each -> each.getValue().isCancelled())
                .map(Map.Entry::getKey)
                .sorted()
                .toList());
    }

    private static int referencesIn(Actor server) throws Exception {
        return server.ask(stage -> stage.process().snapshot().references().size());
    }

    private static CompletableFuture<byte[]> within(Duration timeout, Promiser promiser, int number) {
        Deadline deadline = Deadline.after(timeout);
        try (deadline) {
            return promiser.fetch(number);
        }
    }
}

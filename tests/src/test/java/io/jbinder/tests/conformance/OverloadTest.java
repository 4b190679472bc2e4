package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.OnewayCall;
import io.jbinder.engine.RemoteCallbackList;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IInterface;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.JvmActor;
import io.jbinder.tests.harness.Promiser;
import io.jbinder.tests.harness.PromiserStub;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import io.jbinder.tests.harness.Warnings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a process does with more work than it can take, and with a peer that takes none. */
class OverloadTest extends Conformance {
    /** More than there are slots, so that some go through the ring. */
    private static final int CALLERS = 50;

    enum Loss {
        TIMEOUT,
        INTERRUPT,
        DEATH
    }

    @ParameterizedTest
    @EnumSource
    void aCallThatNobodyWaitsForIsDroppedUnlessItHasBegun(Loss loss) throws Exception {
        Actor server = oneThreaded();
        IBinder service = server.share(Conformance::gated);
        askInBackground(service, 1);
        server.nextEvent();
        Actor client = world.actor();
        client.give("service", service);
        client.run(stage -> stage.<IBinder>get("service").pingBinder());

        client.run(stage -> stage.keep(
                "callers",
                IntStream.range(0, CALLERS)
                        .mapToObj(i -> Await.inBackground(() -> {
                            Deadline deadline =
                                    Deadline.after(loss == Loss.TIMEOUT ? Duration.ofMillis(300) : Await.WATCHDOG);
                            try (deadline) {
                                return askInt(stage.get("service"), 2);
                            } finally {
                                stage.report("gave up");
                            }
                        }))
                        .toList()));
        awaitQueued(server, CALLERS);
        if (loss == Loss.DEATH) {
            int peers = server.ask(stage -> stage.process().snapshot().peers().size());
            client.kill();
            server.run(stage ->
                    until("it is seen", () -> stage.process().snapshot().peers().size() < peers));
        } else {
            client.run(stage -> {
                stage.<List<Future<?>>>get("callers").forEach(caller -> caller.cancel(loss == Loss.INTERRUPT));
                until("all have given up", () -> stage.pendingEvents().size() == CALLERS);
                // Its answer shows that the server has read what came before.
                stage.<IBinder>get("service").pingBinder();
            });
        }
        server.open("go");

        awaitQueued(server, 0);
        assertThat(askInt(service, 3)).isEqualTo(3);
        assertThat(server.ask(Stage::pendingEvents)).containsExactly(3);
    }

    @Test
    void aQuietPeerWaitsBehindOneCallOfABusyOne() throws Exception {
        Actor server = oneThreaded();
        IBinder service = server.share(Conformance::gated);
        Actor busy = world.actor();
        busy.give("service", service);
        busy.start(stage -> askInt(stage.get("service"), 1));
        server.nextEvent();
        busy.run(stage -> IntStream.range(0, 300).forEach(i -> askInBackground(stage.get("service"), 2)));
        awaitQueued(server, 300);
        Future<Integer> quiet = askInBackground(service, 3);
        awaitQueued(server, 301);

        server.open("go");

        Await.get(quiet);
        assertThat(server.ask(Stage::pendingEvents)).startsWith(2, 3);
    }

    @Test
    void pingsAndDeathNoticesPassAFullPool() throws Exception {
        Actor server = oneThreaded();
        IBinder service = server.share(Conformance::gated);
        Actor mortal = world.server();
        server.give("mortal", mortal.share(stage -> new Binder()));
        server.run(stage -> stage.<IBinder>get("mortal").linkToDeath(() -> stage.report("died"), 0));
        askInBackground(service, 1);
        server.nextEvent();
        askInBackground(service, 2);
        awaitQueued(server, 1);

        mortal.kill();

        assertThat(service.pingBinder()).isTrue();
        assertThat(server.nextEvent()).isEqualTo("died");
    }

    @Test
    void aStuckPoolIsReportedWhileItIsStuck() throws Exception {
        Actor server = world.actor(config -> config.withMaxThreads(2)).withPool();
        Teller teller = TellerStub.asInterface(server.share(stage -> Tellers.serve((what, number) -> {
            stage.waitAt("go");
            return 0;
        })));

        teller.tell(0, 0);
        IntStream.range(0, 2).forEach(i -> Await.inBackground(() -> teller.ask(0, 0)));

        server.run(stage -> Warnings.await("The thread pool is stuck"));
        assertThat(server.warnings())
                .filteredOn(warning -> warning.contains("stuck"))
                .first()
                .asString()
                .contains(
                        "none of its 3 threads",
                        "2 in test.Teller.ask, at ",
                        "1 in test.Teller.tell, at ",
                        "Stage.waitAt");
    }

    @Test
    void aOnewayCallCanBeTriedAndThoseThatWereTakenAllArrive() throws Exception {
        Actor receiver = world.server();
        Teller teller = listener(receiver, "go");
        AtomicInteger taken = new AtomicInteger();

        while (OnewayCall.trySend(teller, each -> each.post(slip(taken.get())))) {
            taken.incrementAndGet();
        }

        receiver.open("go");
        teller.post(slip(-1));
        for (long number = 0; number < taken.get(); number++) {
            assertThat(receiver.nextEvent()).isEqualTo(number);
        }
        assertThat(receiver.nextEvent()).isEqualTo(-1L);
        assertThat(taken.get()).isGreaterThan(40);
    }

    @Test
    void aTwoWayCallThatTimesOutIsNotTakenForOneThatWasNotMade() throws Exception {
        Teller teller = listener(world.server(), "never");
        Deadline soon = Deadline.after(Duration.ofMillis(20));
        try (soon) {
            assertThatThrownBy(() -> OnewayCall.trySend(teller, each -> each.ask(0, 0)))
                    .isInstanceOf(CallTimeoutException.class);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBroadcastGoesOnPastAListenerThatLags(RemoteCallbackList.WhenLagging policy) throws Exception {
        world.me().startThreadPool();
        Actor prompt = world.server();
        prompt.open("open");
        Actor stopped = world.server();
        List<Object> dropped = new ArrayList<>();
        RemoteCallbackList<Listener> listeners = new RemoteCallbackList<>() {
            @Override
            public void onCallbackDropped(Listener callback, Object cookie) {
                dropped.add(cookie);
            }
        };
        listeners.register(new Listener(listener(stopped, "open")), "stopped");
        listeners.register(new Listener(listener(prompt, "open")), "prompt");
        if (stopped instanceof JvmActor jvm) {
            jvm.signal("STOP");
        }

        int missed = 0;
        for (long number = 0; number < 100; number++) {
            Teller.Slip slip = slip(number);
            missed += listeners.broadcast(policy, listener -> listener.teller().post(slip));
            assertThat(prompt.nextEvent()).isEqualTo(number);
        }

        boolean drops = policy == RemoteCallbackList.WhenLagging.DROP;
        assertThat(missed).isEqualTo(drops ? 1 : 100 - 61);
        assertThat(listeners.getSkippedCallCount()).isEqualTo(drops ? 0 : missed);
        assertThat(listeners.getDroppedCallbackCount()).isEqualTo(drops ? 1 : 0);
        assertThat(dropped).isEqualTo(drops ? List.of("stopped") : List.of());
        assertThat(listeners.getRegisteredCallbackCount()).isEqualTo(drops ? 1 : 2);
    }

    @Test
    void completingAFutureWaitsForNobodyAndWhatCannotBeKeptFailsIt() throws Exception {
        Actor server = world.server();
        Promiser promiser = PromiserStub.asInterface(server.share(stage -> {
            List<CompletableFuture<byte[]>> pending = stage.keep("pending", new CopyOnWriteArrayList<>());
            return Promiser.serve(size -> {
                CompletableFuture<byte[]> result = new CompletableFuture<>();
                pending.add(result);
                return result;
            });
        }));
        // Nothing runs the results until this process polls.
        world.me().setupPolling();
        List<CompletableFuture<Integer>> results = IntStream.range(0, 150)
                .mapToObj(i -> promiser.fetch(0).handle((bytes, failure) -> {
                    assertThat(failure == null || failure.getMessage().contains("No room"))
                            .as("%s", failure)
                            .isTrue();
                    return failure == null ? 1 : 0;
                }))
                .toList();

        server.run(stage -> {
            byte[] large = new byte[2_000_000];
            stage.<List<CompletableFuture<byte[]>>>get("pending").forEach(result -> result.complete(large));
        });

        world.me().startThreadPool();
        int delivered = 0;
        for (CompletableFuture<Integer> result : results) {
            delivered += Await.get(result);
        }
        assertThat(delivered).as("those within 256 MiB").isBetween(134, 137);
    }

    @Test
    void aResultThatItsCallerCannotTakeFailsItsFuture() throws Exception {
        world.me(config -> config.withMaxReferencesPerPeer(10));
        Promiser promiser = PromiserStub.asInterface(world.service(stage -> Promiser.serve(size -> null)));

        assertThatThrownBy(() -> Await.get(promiser.objects(11))).hasMessageContaining("maxReferencesPerPeer");
        assertThat(Await.get(promiser.objects(2))).hasSize(2);
    }

    @Test
    void theResultOfARelayedRequestFindsACallerThatTheServiceHasNeverMet() throws Exception {
        Actor relay = world.server();
        relay.give(
                "service",
                world.service(stage -> Promiser.serve(size -> CompletableFuture.completedFuture(bytes(size)))));
        Actor client = world.actor();
        client.give(
                "relay",
                relay.share(stage -> binderOf(
                        (code, data, reply) -> stage.<IBinder>get("service").transact(code, data, reply, 0))));

        assertThat(client.<byte[]>ask(stage ->
                        Await.get(PromiserStub.asInterface(stage.get("relay")).fetch(5))))
                .isEqualTo(bytes(5));
    }

    private record Listener(Teller teller) implements IInterface {
        @Override
        public IBinder asBinder() {
            return TellerStub.asBinder(teller);
        }
    }

    private Actor oneThreaded() throws Exception {
        return world.actor(config -> config.withMaxThreads(0)).withPool();
    }

    /** Reports each number once the gate is open. */
    private static Teller listener(Actor actor, String gate) throws Exception {
        IBinder shared = actor.share(stage -> Tellers.serve((length, number) -> {
            stage.waitAt(gate);
            stage.report(number);
            return 0;
        }));
        assertThat(shared.pingBinder()).isTrue();
        return TellerStub.asInterface(shared);
    }

    private static Teller.Slip slip(long number) {
        return new Teller.Slip(number, "", new byte[100 * KIB]);
    }

    private static void awaitQueued(Actor server, int calls) throws Exception {
        server.run(stage -> until(
                calls + " are queued",
                () -> stage.process().snapshot().threads().queued() == calls));
    }
}

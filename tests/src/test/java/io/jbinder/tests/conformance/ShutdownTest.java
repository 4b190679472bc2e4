package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.bytes;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.Binder;
import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Promiser;
import io.jbinder.tests.harness.PromiserStub;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import io.jbinder.tests.harness.World;
import java.io.FileDescriptor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A process that shuts down or closes loses nothing that it has taken or sent. */
class ShutdownTest extends Conformance {
    @Test
    void runningCallsFinishAndNewOnesAreRefused() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(Conformance::gated);
        Teller teller = TellerStub.asInterface(server.share(stage -> Tellers.serve((what, number) -> number)));
        teller.tell(0, teller.ask(0, 1));
        Future<Integer> running = askInBackground(service, 1);
        server.nextEvent();

        Future<Boolean> done = shutDown(server);
        until("it refuses", () -> !service.pingBinder());

        assertRefused(() -> call(service, 2));
        assertRefused(() -> call(service, 2, data -> data.writeStrongBinder(new Binder())));
        assertRefused(() -> teller.ask(0, 1));
        assertRefused(() -> oneway(service, 2));
        assertRefused(() -> teller.tell(0, 1));
        assertThat(done).isNotDone();
        server.open("go");
        assertThat(Await.get(running)).isOne();
        assertThat(Await.get(done)).isTrue();
        assertThat(server.ask(Stage::pendingEvents)).isEmpty();
        assertRefused(() -> call(service, 2));
    }

    @Test
    void itSaysWhenTheTimeWasTooShort() throws Exception {
        Actor server = world.server();
        Future<Integer> running = askInBackground(server.share(Conformance::gated), 1);
        server.nextEvent();

        assertThat(server.<Boolean>ask(stage -> stage.process().shutdown(Duration.ofMillis(20))))
                .isFalse();

        assertThatThrownBy(() -> Await.get(running)).isExactlyInstanceOf(DeadObjectException.class);
        assertThat(world.me().shutdown(Duration.ZERO)).isTrue();
    }

    @Test
    void aRunningCallMayStillBeCalledBackAndWaitForAFuture() throws Exception {
        Actor server = world.server();
        world.me().startThreadPool();
        server.give("promiser", Promiser.serve(size -> CompletableFuture.completedFuture(bytes(size))));
        IBinder service = server.share(stage -> binderOf((code, data, reply) -> {
            stage.report("in");
            stage.waitAt("go");
            call(data.readStrongBinder(), 1, back -> back.writeStrongBinder(new Binder("nested")));
            reply.writeInt(
                    Await.get(PromiserStub.asInterface(stage.get("promiser")).fetch(9)).length);
        }));
        IBinder callback = binderOf((code, data, reply) ->
                assertThat(data.readStrongBinder().getInterfaceDescriptor()).isEqualTo("nested"));
        Future<Integer> running =
                Await.inBackground(() -> call(service, 1, data -> data.writeStrongBinder(callback), Parcel::readInt));
        server.nextEvent();

        Future<Boolean> done = shutDown(server);
        until("it refuses", () -> !service.pingBinder());
        server.open("go");

        assertThat(Await.get(running)).isEqualTo(9);
        assertThat(Await.get(done)).isTrue();
    }

    @Test
    void itWaitsForTheResultsThatItOwes() throws Exception {
        Actor server = world.server();
        IBinder service =
                server.share(stage -> Promiser.serve(size -> stage.keep("result", new CompletableFuture<>())));
        CompletableFuture<byte[]> result = PromiserStub.asInterface(service).fetch(0);

        Future<Boolean> done = shutDown(server);
        until("it refuses", () -> !service.pingBinder());
        server.run(stage -> stage.<CompletableFuture<byte[]>>get("result").complete(bytes(3)));

        assertThat(Await.get(result)).isEqualTo(bytes(3));
        assertThat(Await.get(done)).isTrue();
    }

    @Test
    void aResultThatHasArrivedCountsEvenIfItsServiceHasGoneSince() throws Exception {
        world.me().setupPolling();
        Actor server = world.server();
        IBinder service = server.share(stage -> Promiser.serve(size -> CompletableFuture.completedFuture(bytes(size))));
        CompletableFuture<byte[]> small = PromiserStub.asInterface(service).fetch(3);
        CompletableFuture<byte[]> large = PromiserStub.asInterface(service).fetch(30_000);

        assertThat(Await.get(shutDown(server))).isTrue();
        until(
                "the results and the notice are queued",
                () -> world.me().snapshot().threads().queued() >= 3);
        world.me().handlePolledCommands();

        assertThat(small.getNow(null)).isEqualTo(bytes(3));
        assertThat(large.getNow(null)).isEqualTo(bytes(30_000));
    }

    @Test
    void underLoadEachCallEitherRanOrSaysThatItDidNot() throws Exception {
        Actor server = world.server();
        Teller teller = TellerStub.asInterface(server.share(stage -> {
            AtomicLong ran = stage.keep("ran", new AtomicLong());
            return Tellers.serve((what, number) -> ran.incrementAndGet());
        }));
        AtomicLong returned = new AtomicLong();
        AtomicLong inDoubt = new AtomicLong();
        List<Future<Boolean>> callers = IntStream.range(0, 6)
                .mapToObj(kind -> Await.inBackground(() -> {
                    // They go on calling while they are refused, which must not hold the shutdown up.
                    while (TellerStub.asBinder(teller).isBinderAlive()) {
                        try {
                            switch (kind % 3) {
                                case 0 -> teller.ask(0, 0);
                                case 1 -> teller.tell(0, 0);
                                default -> teller.post(new Teller.Slip(0, "", new byte[2000]));
                            }
                            returned.incrementAndGet();
                        } catch (CallRefusedException didNotRun) {
                            Thread.yield();
                        } catch (DeadObjectException sentAtTheLastMoment) {
                            assertThat(kind % 3)
                                    .as("a two-way call is never in doubt")
                                    .isNotZero();
                            inDoubt.incrementAndGet();
                        }
                    }
                    return true;
                }))
                .toList();
        until("the load is up", () -> returned.get() > 20_000);

        assertThat(Await.get(shutDown(server))).isTrue();

        for (Future<Boolean> caller : callers) {
            Await.get(caller);
        }
        assertThat(server.<Long>ask(stage -> stage.<AtomicLong>get("ran").get()))
                .isBetween(returned.get(), returned.get() + inDoubt.get());
        assertThat(inDoubt.get()).isLessThanOrEqualTo(4);
    }

    @Test
    void aHandlerThatShutsItsProcessDownStillReplies() throws Exception {
        IBinder service = world.service(stage -> binderOf(
                (code, data, reply) -> reply.writeBoolean(stage.process().shutdown(Await.WATCHDOG))));

        assertThat(call(service, 1, data -> {}, Parcel::readBoolean)).isFalse();

        until("it has closed", () -> !service.pingBinder() && !service.isBinderAlive());
    }

    @Test
    void aLoopOfTheUsersOwnRunsWhatItHadTaken() throws Exception {
        List<Integer> ran = new ArrayList<>();
        Actor client = world.actor();
        client.give("service", binderOf((code, data, reply) -> ran.add(code)));
        world.me().setupPolling();
        world.me().handlePolledCommands();
        client.run(stage -> oneway(stage.get("service"), 7));

        assertThat(world.me().shutdown(Await.WATCHDOG)).isTrue();

        assertThat(ran).containsExactly(7);
    }

    @Test
    void directCallsAreWaitedForAndRefusedToo() throws Exception {
        assumeTrue(kind == World.Kind.EMBEDDED, "only an embedded world dispatches directly");
        Actor server = world.actor(config -> config.withDispatch(ProcessConfig.Dispatch.DIRECT));
        IBinder service = server.share(Conformance::gated);
        Teller teller = TellerStub.asInterface(server.share(stage -> Tellers.serve((what, number) -> number)));
        Future<Integer> running = askInBackground(service, 1);
        server.nextEvent();

        Future<Boolean> done = shutDown(server);
        until("it refuses", () -> !service.pingBinder());
        assertRefused(() -> teller.ask(0, 1));
        server.open("go");

        assertThat(Await.get(running)).isOne();
        assertThat(Await.get(done)).isTrue();
    }

    /**
     * The receiver runs none of them until the sender has gone. The sizes are those of brief, inline and large calls.
     */
    @ParameterizedTest
    @CsvSource({"0, 100000", "500, 15000", "100000, 150"})
    void aHandlersOnewayCallsOutliveItsProcess(int size, int calls) throws Exception {
        Actor receiver = world.server();
        IBinder listener = receiver.share(stage -> {
            AtomicInteger next = stage.keep("next", new AtomicInteger());
            return Tellers.serve((length, number) -> {
                stage.waitAt("go");
                return next.compareAndSet((int) number, (int) number + 1) ? 0 : next.getAndSet(-1);
            });
        });
        Actor sender = world.server();
        IBinder streamer = sender.share(stage -> binderOf((code, data, reply) -> {
            Teller teller = TellerStub.asInterface(data.readStrongBinder());
            for (int i = 0; i < calls; i++) {
                teller.post(new Teller.Slip(i, "", new byte[size]));
            }
        }));
        call(streamer, 1, data -> data.writeStrongBinder(listener));

        sender.run(stage -> assertThat(total(stage.process(), ProcessSnapshot.Peer::waiting))
                .isPositive());
        sender.run(stage -> stage.process().close());
        sender.kill();
        receiver.open("go");

        receiver.run(stage -> until(
                "all have run, in order", () -> stage.<AtomicInteger>get("next").get() == calls));
    }

    @Test
    void soDoTheirObjectsAndDescriptors() throws Exception {
        Actor receiver = world.server();
        IBinder listener = receiver.share(stage -> binderOf((code, data, reply) -> {
            stage.waitAt("go");
            if (code == 2) {
                try (ParcelFileDescriptor passed = data.readFileDescriptor()) {
                    stage.report(passed.getFileDescriptor().valid() && data.readStrongBinder() == stage.get("self"));
                }
            }
        }));
        receiver.give("self", listener);
        Actor sender = world.server();
        call(
                sender.share(stage -> binderOf((code, data, reply) -> {
                    IBinder target = data.readStrongBinder();
                    oneway(target, 1, filler -> filler.setDataSize(2 * MIB));
                    oneway(target, 2, last -> {
                        last.writeFileDescriptor(FileDescriptor.err);
                        last.writeStrongBinder(target);
                    });
                })),
                1,
                data -> data.writeStrongBinder(listener));

        sender.run(stage -> stage.process().close());
        receiver.open("go");

        assertThat(receiver.nextEvent()).isEqualTo(true);
    }

    private static Future<Boolean> shutDown(Actor actor) {
        return actor.start(stage -> stage.process().shutdown(Await.WATCHDOG));
    }

    private static void assertRefused(ThrowableAssert.ThrowingCallable call) {
        assertThatThrownBy(call).isInstanceOf(CallRefusedException.class).hasMessageContaining("did not run");
    }
}

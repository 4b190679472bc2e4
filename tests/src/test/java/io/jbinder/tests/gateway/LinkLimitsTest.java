package io.jbinder.tests.gateway;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askBinder;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.Driver;
import io.jbinder.engine.TransactionStatusException;
import io.jbinder.gateway.internal.link.LinkLimits;
import io.jbinder.gateway.internal.names.Patterns;
import io.jbinder.gateway.internal.net.Address;
import io.jbinder.gateway.internal.net.Dialler;
import io.jbinder.gateway.internal.net.Loop;
import io.jbinder.gateway.internal.net.Network;
import io.jbinder.gateway.internal.net.Pipe;
import io.jbinder.gateway.internal.node.GatewayNode;
import io.jbinder.gateway.internal.node.Plan;
import io.jbinder.gateway.internal.trust.Users;
import io.jbinder.gateway.internal.wire.Frame;
import io.jbinder.gateway.internal.wire.FrameReader;
import io.jbinder.gateway.internal.wire.Payload;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The limits on a link's objects and bytes, made small so that they are soon reached. */
class LinkLimitsTest extends TwoWorlds {
    private static final int OBJECTS = 8;
    private static final int BYTES = 128 << 10;
    private static final LinkLimits SMALL = new LinkLimits(OBJECTS, BYTES);
    private static final LinkLimits STANDARD = LinkLimits.standard(1 << 20);
    private static final int FLOOD = 4000;

    private static final int KEEP = 1;
    private static final int GIVE = 2;
    private static final int WAIT = 3;
    private static final int COUNT = 4;
    private static final int POUR = 5;

    private final List<IBinder> kept = new CopyOnWriteArrayList<>();
    private final AtomicInteger runs = new AtomicInteger();
    private final Semaphore gate = new Semaphore(0);
    private Address address;

    @BeforeEach
    void serve() throws Exception {
        names(server).addService("store", binderOf((code, data, reply) -> {
            runs.incrementAndGet();
            switch (code) {
                case KEEP -> {
                    while (data.dataAvail() > 0) {
                        kept.add(data.readStrongBinder());
                    }
                }
                case GIVE -> reply.writeStrongBinder(new Binder());
                case WAIT -> gate.acquire();
                case POUR -> reply.writeByteArray(new byte[256 << 10]);
                default -> {}
            }
        }));
    }

    @Test
    void aRequestWithTooManyObjectsDoesNotRunAndKeepsNoneOfThem() throws Exception {
        IBinder store = store(SMALL, SMALL);
        IBinder onAnotherLink = storeOnAnotherLink();
        assertThatThrownBy(() -> call(store, KEEP, objects(OBJECTS + 1)))
                .isInstanceOf(TransactionStatusException.class)
                .hasMessageContaining("at most " + OBJECTS + " objects");
        assertThat(runs).hasValue(0);

        untilItRuns(store, KEEP, objects(OBJECTS));
        assertThat(kept).hasSize(OBJECTS);
        assertThatThrownBy(() -> call(store, KEEP, objects(1))).hasMessageContaining("Release their proxies");
        call(onAnotherLink, KEEP, objects(1));

        ((BinderProxy) kept.get(0)).release();
        untilItRuns(store, KEEP, objects(1));
    }

    @Test
    void aReplyWithAnObjectTooManySaysThatTheCallRan() throws Exception {
        IBinder store = store(SMALL, SMALL);
        List<IBinder> held = new ArrayList<>(List.of(store));
        while (held.size() < OBJECTS) {
            held.add(askBinder(store, GIVE));
        }
        assertThatThrownBy(() -> askBinder(store, GIVE))
                .isInstanceOf(TransactionStatusException.class)
                .hasMessageContainingAll("The call ran", "at most " + OBJECTS + " objects");
        assertThat(held).allMatch(IBinder::pingBinder);
    }

    @Test
    void aPeerThatIgnoresTheLimitOnObjectsLosesItsLink() throws Exception {
        IBinder store = store(STANDARD, SMALL);
        assertThatThrownBy(() -> call(store, KEEP, objects(OBJECTS + 1))).isInstanceOf(DeadObjectException.class);
        awaitLog("more than " + OBJECTS + " objects");
        assertThat(runs).hasValue(0);
    }

    @Test
    void aCallPastTheBytesInFlightDoesNotRunUntilOthersHaveEnded() throws Exception {
        IBinder store = store(STANDARD, SMALL);
        Future<Throwable> first = Await.inBackground(() -> catchThrowable(() -> call(store, WAIT, bytes(BYTES / 2))));
        until("the first call runs", () -> runs.get() == 1);

        assertThatThrownBy(() -> call(store, COUNT, bytes(BYTES / 2)))
                .isInstanceOf(TransactionStatusException.class)
                .hasMessageContainingAll("did not run", BYTES + " bytes");
        assertThat(runs).hasValue(1);
        call(store, COUNT, bytes(BYTES / 4));
        call(storeOnAnotherLink(), COUNT, bytes(BYTES / 2));

        gate.release();
        assertThat(Await.get(first)).isNull();
        untilItRuns(store, COUNT, bytes(BYTES / 2));
    }

    @Test
    void onewayCallsCountOnlyWhileTheyWaitAndTooManyEndTheLink() throws Exception {
        IBinder store = store(STANDARD, SMALL);
        for (int i = 1; i <= 16; i++) {
            int sent = i;
            oneway(store, COUNT, bytes(BYTES / 8));
            until("it has run", () -> runs.get() == sent);
        }
        assertThat(log).noneMatch(line -> line.startsWith("Lost"));

        assertThatThrownBy(() -> {
                    for (int i = 0; i < FLOOD; i++) {
                        oneway(store, WAIT, bytes(BYTES / 8));
                    }
                })
                .isInstanceOf(DeadObjectException.class);
        awaitLog("more than " + BYTES + " bytes of oneway calls");
    }

    @Test
    void aPeerThatAsksAndDoesNotReadLosesItsLink() throws Exception {
        // Well above one reply, and above what a link holds back before its writers wait.
        LinkLimits limits = new LinkLimits(OBJECTS, 2 << 20);
        IBinder onAnotherLink = store(STANDARD, limits);
        Loop loop = own(new Loop());
        Network network = new Network(loop, null, 1 << 20, Await.WATCHDOG, log::add);
        CompletableFuture<Void> readsAgain = new CompletableFuture<>();
        Dialler dialler = own(new Dialler(network, address, pipe -> {
            pipe.open(new Asker(pipe, () -> loop.post(readsAgain::join)));
            pipe.send(FrameFuzzer.bytesOf(new Frame.Hello(Frame.VERSION, 1 << 20, 60_000), new Frame.Want("store")));
        }));
        own(() -> readsAgain.complete(null));
        dialler.start();

        awaitLog("over " + limits.bytes() + " bytes wait for the peer to read");
        for (int i = 0; i < 16; i++) {
            call(onAnotherLink, POUR);
        }
    }

    /** Asks the service that it is offered for many large replies. */
    private record Asker(Pipe pipe, Runnable then) implements Pipe.Events {
        @Override
        public void onMessage(byte[] message) {
            for (FrameReader frames = new FrameReader(message, 1 << 20); frames.hasNext(); ) {
                if (frames.next() instanceof Frame.Offer offer) {
                    for (int id = 1; id <= 32; id++) {
                        pipe.send(FrameFuzzer.bytesOf(
                                new Frame.Call(id, 0, offer.object(), POUR, 0, id << 8, 0, -1, Payload.EMPTY)));
                    }
                    then.run();
                }
            }
        }

        @Override
        public void onReady() {}

        @Override
        public void onClosed(String cause) {
            pipe.close();
        }
    }

    private IBinder store(LinkLimits ofNear, LinkLimits ofFar) throws Exception {
        Plan plan = plan(Address.parse("127.0.0.1:0", true), List.of(), List.of("store"), List.of());
        address = Address.parse(
                "127.0.0.1:" + own(GatewayNode.start(far, plan, ofFar)).port(), false);
        link(near, ofNear);
        own(() -> gate.release(FLOOD));
        return find(client, "store");
    }

    private IBinder storeOnAnotherLink() throws Exception {
        Driver elsewhere = world("elsewhere");
        link(elsewhere, STANDARD);
        return find(endpoint(elsewhere), "store");
    }

    private void link(Driver world, LinkLimits limits) {
        own(GatewayNode.start(world, plan(null, List.of(address), List.of(), List.of("store")), limits));
    }

    private Plan plan(Address listen, List<Address> connect, List<String> exported, List<String> imported) {
        return new Plan(
                listen,
                connect,
                new Patterns(exported),
                new Patterns(imported),
                null,
                Users.NONE,
                Await.WATCHDOG,
                log::add);
    }

    /** Room comes back a moment after what held it has gone. */
    private static void untilItRuns(IBinder target, int code, Calls.Writer request) throws Exception {
        until("there is room", () -> catchThrowable(() -> call(target, code, request)) == null);
    }

    private static Calls.Writer objects(int count) {
        return data -> {
            for (int i = 0; i < count; i++) {
                data.writeStrongBinder(new Binder());
            }
        };
    }

    private static Calls.Writer bytes(int count) {
        return data -> data.writeByteArray(new byte[count]);
    }
}

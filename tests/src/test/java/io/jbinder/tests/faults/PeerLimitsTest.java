package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.CallInterruptedException;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.transport.unix.Greeting;
import io.jbinder.engine.internal.transport.unix.SocketLink;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Forger;
import io.jbinder.tests.harness.JvmActor;
import io.jbinder.tests.harness.Script;
import java.io.FileDescriptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.Test;

/** A peer that takes without end meets a limit, and the others do not notice. */
class PeerLimitsTest extends Faults {
    private static final int ECHO = 1;
    private static final int GIVE_DESCRIPTOR = 2;
    private static final int KEEP_OBJECT = 3;

    private Actor server;
    private IBinder service;

    @Test
    void aPeerThatReadsNoRepliesHasItsCallsHeldBackAndThenLosesItsChannel() throws Exception {
        serve(config -> config);
        flood(3 * Limits.OPEN_CALLS, "more calls than it may have waiting", peer -> peer.call(peer.twoWay(ECHO)));
    }

    @Test
    void refusalsThatItDoesNotReadCountToo() throws Exception {
        serve(config -> config);
        flood(2 * Limits.OPEN_CALLS, "more calls than it may have waiting", peer -> {
            Header toNobody = peer.twoWay(ECHO);
            toNobody.target = 0;
            return peer.call(toNobody);
        });
    }

    @Test
    void soDoAnswersToItsClaims() throws Exception {
        serve(config -> config);
        flood(2 * Limits.BACKLOG, "commands unread", peer -> peer.command(Command.ACQUIRE, 99, 0, 0));
    }

    @Test
    void onewayCallsPastTheBudgetCostTheChannel() throws Exception {
        start(config -> config);
        flood(2 * Limits.ONEWAYS, "more calls than it may have waiting", peer -> peer.call(peer.oneway(ECHO)));
    }

    @Test
    void soDoesOneLargeObjectTableSentAgainAndAgain() throws Exception {
        start(config -> config);
        flood(10, "more objects than", peer -> {
            peer.call(peer.withObjects(peer.twoWay(ECHO), 50_000, i -> Forger.entry(0, ObjectTableLayout.SENDERS, 1)));
            peer.ring();
            return true;
        });
    }

    @Test
    void soDoDescriptorsThatNoMessageCarries() throws Exception {
        serve(config -> config);
        int[] many = IntStream.generate(() -> 2).limit(100).toArray();
        flood(10, "more descriptors than", peer -> {
            peer.wire().send(new byte[] {SocketLink.DESCRIPTORS}, many);
            return true;
        });
    }

    @Test
    void repliesThatAPeerNeverFreesHoldFewDescriptors() throws Exception {
        serve(config -> config.withMaxThreads(0));
        Usage before = Usage.of(server);
        try (BrokenPeer peer = BrokenPeer.holding(world.directory(), service)) {
            for (int i = 0; i < 3000; i++) {
                peer.call(peer.twoWay(GIVE_DESCRIPTOR));
            }
            peer.awaitRead();
            server.run(stage -> until(
                    "all have had their turn",
                    () -> stage.process().snapshot().threads().queued() == 0));

            call(service, GIVE_DESCRIPTOR);
            assertThat(Usage.of(server).descriptors() - before.descriptors()).isBetween(200, Limits.DESCRIPTORS + 10);
        }
        before.awaitIn(server);
    }

    @Test
    void aPeerThatKeepsItsRepliesStallsOnlyItself() throws Exception {
        Actor server = world.actor(config -> config.withMaxThreads(0)).withPool();
        IBinder large = server.share(stage -> Stamped.service());
        Actor hoarder = world.actor();
        hoarder.give("large", large);
        hoarder.start(stage -> {
            for (int i = 0; ; i++) {
                try (Parcel data = Parcel.obtain()) {
                    Stamped.write(data, i, 8);
                    stage.<IBinder>get("large").transact(MIB, data, stage.keep("reply " + i, Parcel.obtain()), 0);
                }
            }
        });
        server.run(stage ->
                until("its region is full", () -> total(stage.process(), ProcessSnapshot.Peer::waiting) == 1));

        Stamped.exchange(large, 1, 3 * MIB, 3 * MIB);
    }

    @Test
    void referencesAreLimitedForEachSender() throws Exception {
        serve(config -> config.withMaxReferencesPerPeer(100));
        Actor greedy = world.actor();
        greedy.give("service", service);
        greedy.run(stage -> {
            for (int i = 0; i < 100; i++) {
                giveObject(stage.get("service"));
            }
            assertThatThrownBy(() -> giveObject(stage.get("service"))).hasMessageContaining("maxReferencesPerPeer");
            assertEchoes(stage.get("service"));
        });

        giveObject(service);
    }

    @Test
    void silentConnectionsHoldFewDescriptorsAndKeepNobodyOut() throws Exception {
        serve(config -> config);
        Actor newcomer = world.actor();
        Usage before = Usage.of(server);
        long id = Wire.idOf(server);
        List<Wire> silent = new ArrayList<>();
        try {
            for (int i = 0; i < 500; i++) {
                silent.add(Wire.to(world.directory(), id));
            }
            newcomer.give("service", service);
            newcomer.run(stage -> assertEchoes(stage.get("service")));

            new Usage(before.descriptors() + 128 + 1, before.mappings() + 2).awaitIn(server);
            assertThat(silent.get(0).isHungUp()).isTrue();
            assertThat(silent.get(499).isHungUp()).isFalse();
        } finally {
            silent.forEach(Wire::close);
        }
    }

    @Test
    void silentOwnersThatAPeerNamesCountAgainstTheirUser() throws Exception {
        serve(config -> config.withMaxPeersPerUid(10));
        Usage before = Usage.of(server);
        List<Listener> owners = new ArrayList<>();
        try (BrokenPeer peer = BrokenPeer.holding(world.directory(), service)) {
            for (int i = 0; i < 100; i++) {
                owners.add(new Listener(world.directory()));
            }
            peer.call(peer.withObjects(peer.oneway(ECHO), owners.size(), i -> {
                long[] entry = Forger.entry(0, ObjectTableLayout.THIRD_PARTY, 1);
                entry[ObjectTableLayout.OWNER] = owners.get(i).id;
                return entry;
            }));
            peer.awaitRead();

            server.run(stage -> until("most are given up", () -> referencesHeld(stage.process()) <= 10));
            new Usage(before.descriptors() + 10, before.mappings() + 2).awaitIn(server);
            assertEchoes(service);
        } finally {
            CloseHelper.closeAll(owners);
        }
    }

    @Test
    void aPeerThatHangsUpCountsUntilItsCallsHaveRun() throws Exception {
        start(config -> config.withMaxPeersPerUid(5));
        long id = Wire.idOf(server);
        server.run(stage -> until(
                "hub and test are connected",
                () -> stage.process().snapshot().peers().size() == 2));
        for (int i = 0; i < 3; i++) {
            try (BrokenPeer peer = BrokenPeer.holding(world.directory(), service)) {
                peer.call(peer.oneway(ECHO));
            }
        }
        server.run(stage ->
                until("they are gone", () -> stage.process().snapshot().peers().size() == 2));
        assertThat(answerToANewcomer(id).value()).isEqualTo(Greeting.TOO_MANY_PEERS);

        server.withPool();
        until("there is room again", () -> answerToANewcomer(id).type() == Greeting.HELLO);
    }

    @Test
    void aCalleeThatCallsBackWithoutEndCannotKeepItsCallerFromLeaving() throws Exception {
        Actor callee = world.server();
        IBinder pest = callee.share(stage -> binderOf((code, data, reply) -> {
            IBinder callback = data.readStrongBinder();
            long chain = BinderThread.current().chain();
            Forger forger = new Forger(callback);
            for (int i = 0; i < 100; i++) {
                Header nested = forger.header();
                nested.chain = chain;
                nested.depth = 1;
                nested.callId = 1000 + i;
                forger.send(Command.TRANSACTION, nested);
            }
            stage.report("sent");
            stage.waitAt("never");
        }));
        AtomicInteger served = new AtomicInteger();
        Binder callback = binderOf((code, data, reply) -> {
            if (served.incrementAndGet() == 1) {
                callee.nextEvent();
                ((JvmActor) callee).signal("STOP");
            }
            Thread.currentThread().interrupt();
        });

        assertThatThrownBy(() -> call(pest, 1, data -> data.writeStrongBinder(callback)))
                .isInstanceOf(CallInterruptedException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(served).hasValue(1);
    }

    private interface Step {
        boolean take(BrokenPeer peer) throws Exception;
    }

    /** Repeats the step, which must cost the peer its channel for this reason, and the server nothing. */
    private void flood(int steps, String reason, Step step) throws Exception {
        Usage before = Usage.of(server);
        try (BrokenPeer peer = BrokenPeer.holding(world.directory(), service)) {
            int taken = 0;
            while (taken < steps && step.take(peer)) {
                taken++;
            }
            peer.awaitLoss();
        }
        assertThat(server.warnings()).anyMatch(warning -> warning.contains(reason));
        server.withPool();
        assertEchoes(service);
        before.awaitIn(server);
    }

    private Greeting answerToANewcomer(long serverId) throws Exception {
        try (Listener name = new Listener(world.directory());
                Wire wire = Wire.to(world.directory(), serverId)) {
            wire.send(new Greeting(Greeting.HELLO, name.id, MIB).encode());
            return wire.receive();
        }
    }

    private void serve(Script.Setup setup) throws Exception {
        start(setup);
        server.withPool();
    }

    /** With no pool, the server's calls wait. */
    private void start(Script.Setup setup) throws Exception {
        server = world.actor(setup);
        service = server.share(stage -> {
            Queue<IBinder> kept = new ConcurrentLinkedQueue<>();
            return binderOf((code, data, reply) -> {
                switch (code) {
                    case GIVE_DESCRIPTOR -> reply.writeFileDescriptor(FileDescriptor.err);
                    case KEEP_OBJECT -> kept.add(data.readStrongBinder());
                    default -> reply.appendFrom(data, 0, data.dataSize());
                }
            });
        });
        BrokenPeer.refOf(service).awaitHeld(Deadlines.after(Await.WATCHDOG));
    }

    private static void giveObject(IBinder service) throws Exception {
        call(service, KEEP_OBJECT, data -> data.writeStrongBinder(new Binder()));
    }
}

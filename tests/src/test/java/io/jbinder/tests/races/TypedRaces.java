package io.jbinder.tests.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.SlotCall;
import io.jbinder.engine.StubSupport;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.tests.harness.HeldLink;
import io.jbinder.tests.harness.Puppet;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZI_Result;
import org.openjdk.jcstress.infra.results.ZZI_Result;

/** Typed calls, which take no pin, do not retain their channel, and are taken without a turn at reading. */
public final class TypedRaces {
    private static final Spares<Typed> PAIRS = new Spares<>(Typed::new);

    private TypedRaces() {}

    /** A pair with an object that the client can be given again and again. */
    private static final class Typed {
        final Pair pair = new Pair();
        final AtomicInteger runs = new AtomicInteger();
        final Binder service = Tellers.serve((what, number) -> runs.incrementAndGet());

        BinderProxy newProxy() {
            NodeKey key = pair.server.process.nodes().export(service, pair.toClient.peer());
            Ref ref = pair.client.process.refs().receive(pair.toServer.peer(), key);
            try {
                return ref.proxy();
            } finally {
                ref.unpin();
            }
        }

        /** Has everything run, and returns the calls that did, or -1 if the server has dropped the client. */
        int rest() {
            pair.rest();
            pair.toServer.onBells(pair.serversLink.bells.getAndSet(0));
            return pair.toClient.peer().isDead() ? -1 : runs.getAndSet(0);
        }
    }

    /** A oneway call is written while its proxy is released. The results are: sent, and runs. */
    @JCStressTest
    @Outcome(
            id = {"true, 1", "false, 0"},
            expect = ACCEPTABLE,
            desc = "The call comes before the release, or is refused")
    @Outcome(expect = FORBIDDEN, desc = "The release has overtaken the call")
    @State
    public static class OnewayAndRelease {
        private final Typed rig = PAIRS.take();
        private final BinderProxy proxy = rig.newProxy();
        private final Teller teller = TellerStub.asInterface(proxy);

        public OnewayAndRelease() {
            // The route is made on first use.
            StubSupport.beginCall(proxy, Teller.DESCRIPTOR, Teller.ASK).end();
        }

        @Actor
        public void sender(ZI_Result r) {
            r.r1 = tell(teller);
        }

        @Actor
        public void releaser() {
            proxy.release();
        }

        @Arbiter
        public void end(ZI_Result r) {
            r.r2 = rig.rest();
            if (r.r2 >= 0) {
                PAIRS.giveBack(rig);
            }
        }
    }

    /** A slot is claimed while its proxy is released. The results are: in the slot, still held, and references left. */
    @JCStressTest
    @Outcome(
            id = {"true, true, 0", "false, true, 0", "false, false, 0"},
            expect = ACCEPTABLE,
            desc = "A call in a slot has been left a pin, and gives it back")
    @Outcome(expect = FORBIDDEN, desc = "The object was let go under a call, or never")
    @State
    public static class ClaimAndRelease {
        private final Typed rig = PAIRS.take();
        private final int before = references();
        private final BinderProxy proxy = rig.newProxy();
        private volatile boolean released;

        public ClaimAndRelease() {
            StubSupport.beginCall(proxy, Teller.DESCRIPTOR, Teller.ASK).end();
        }

        @Actor
        public void caller(ZZI_Result r) {
            SlotCall call = StubSupport.beginCall(proxy, Teller.DESCRIPTOR, Teller.ASK);
            long mark = System.nanoTime();
            call.arguments().writeLong(mark);
            r.r1 = isInASlot(rig.pair.toServer.channel().ours().address(), mark);
            while (!released) {
                Thread.onSpinWait();
            }
            r.r2 = references() > before;
            call.end();
        }

        @Actor
        public void releaser() {
            proxy.release();
            released = true;
        }

        @Arbiter
        public void end(ZZI_Result r) {
            r.r3 = references() - before;
            rig.rest();
            PAIRS.giveBack(rig);
        }

        private int references() {
            return rig.pair.client.process.refs().all().size();
        }
    }

    /** A slot is claimed while its peer dies. The results are: in the slot, unmapped under it, and unmapped at last. */
    @JCStressTest
    @Outcome(
            id = {"true, false, 2", "false, false, 2", "false, true, 2"},
            expect = ACCEPTABLE,
            desc = "Unmapped once, after the slot's last use")
    @Outcome(expect = FORBIDDEN, desc = "Unmapped under a call, twice, or never")
    @State
    public static class ClaimAndClose {
        private static final Spares<Mortal> RIGS = new Spares<>(Mortal::new);

        private static final class Mortal {
            final Puppet puppet = new Puppet();
            final long memory = Memory.allocate(SegmentLayout.segmentSize(Puppet.REGION_SIZE));
            long peers;

            Mortal() {
                Memory.fill(memory, SegmentLayout.NAMES, (byte) 0);
            }
        }

        private final Mortal rig = RIGS.take();
        private final AtomicInteger unmapped = new AtomicInteger();
        private final Connection connection = rig.puppet.connect(
                ++rig.peers,
                new Channel(
                        Puppet.segment(rig.memory, unmapped::incrementAndGet),
                        Puppet.segment(rig.memory, unmapped::incrementAndGet),
                        new HeldLink()));
        private final IBinder proxy = rig.puppet.rootOf(connection);
        private volatile boolean closed;

        public ClaimAndClose() {
            StubSupport.beginCall(proxy, Teller.DESCRIPTOR, Teller.ASK).end();
        }

        @Actor
        public void caller(ZZI_Result r) {
            SlotCall call = StubSupport.beginCall(proxy, Teller.DESCRIPTOR, Teller.ASK);
            call.arguments().writeLong(rig.peers);
            r.r1 = isInASlot(rig.memory, rig.peers);
            while (!closed) {
                Thread.onSpinWait();
            }
            r.r2 = unmapped.get() != 0;
            call.end();
        }

        @Actor
        public void closer() {
            connection.peer().die("it was killed");
            closed = true;
        }

        @Arbiter
        public void end(ZZI_Result r) {
            r.r3 = unmapped.get();
            ((BinderProxy) proxy).release();
            RIGS.giveBack(rig);
        }
    }

    /** A looper polls while a bell is answered, and the caller parks at once. A call that neither takes hangs. */
    @JCStressTest
    @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "One run, and its answer")
    @Outcome(expect = FORBIDDEN, desc = "Another answer, or another number of runs")
    @State
    public static class TakenOnce {
        private static final Spares<Ringing> RIGS = new Spares<>(Ringing::new);

        private static final class Ringing {
            final Typed typed = new Typed();
            final Pair pair = typed.pair;
            final Teller teller = TellerStub.asInterface(typed.newProxy());

            Ringing() {
                pair.clientsLink.onRing = () -> pair.toClient.onBells(1);
                pair.serversLink.onRing = () -> pair.toServer.onBells(1);
            }
        }

        private final Ringing rig = RIGS.take();

        @Actor
        public void caller(II_Result r) {
            try {
                r.r1 = (int) rig.teller.ask(0, 0);
            } catch (RemoteException e) {
                throw new AssertionError(e);
            }
        }

        @Actor
        public void looper() {
            while (rig.pair.server.serve() == 0) {
                Work work = rig.pair.toClient.inbox().poll();
                if (work != null) {
                    work.run(BinderThread.current());
                    return;
                }
            }
        }

        @Arbiter
        public void end(II_Result r) {
            r.r2 = rig.typed.rest();
            RIGS.giveBack(rig);
        }
    }

    /** A lane runs dry while a call is written into the ring. The results are: a bell, both calls read, and runs. */
    @JCStressTest
    @Outcome(
            id = {"true, false, 2", "false, true, 2", "true, true, 2"},
            expect = ACCEPTABLE,
            desc = "The call is seen")
    @Outcome(expect = FORBIDDEN, desc = "The call is left in the ring")
    @State
    public static class BatchRunsDry {
        private static final Spares<Streaming> RIGS = new Spares<>(Streaming::new);

        private static final class Streaming {
            final Typed typed = new Typed();
            final Teller teller = TellerStub.asInterface(typed.newProxy());
        }

        private final Streaming rig = RIGS.take();
        private final Pair pair = rig.typed.pair;

        public BatchRunsDry() {
            tell(rig.teller);
            pair.answerBells();
        }

        @Actor
        public void looper() {
            pair.server.serve();
        }

        @Actor
        public void sender() {
            tell(rig.teller);
        }

        @Arbiter
        public void end(ZZI_Result r) {
            r.r1 = pair.hasRung();
            r.r2 = pair.callsRead() == 2;
            r.r3 = rig.typed.rest();
            RIGS.giveBack(rig);
        }
    }

    private static boolean tell(Teller teller) {
        try {
            teller.tell(0, 0);
            return true;
        } catch (RemoteException released) {
            return false;
        }
    }

    private static boolean isInASlot(long segment, long firstWord) {
        return Memory.getLong(Slots.payload(segment + SegmentLayout.callHeader(0))) == firstWord;
    }
}

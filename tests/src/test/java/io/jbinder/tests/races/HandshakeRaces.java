package io.jbinder.tests.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.jbinder.engine.internal.wire.Departure;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/**
 * The handshakes by which a sender spares a bell. In each, the first result says that the sender rings, and the second
 * that the receiver's last look finds the work. Neither is a lost wake-up.
 */
public final class HandshakeRaces {
    private HandshakeRaces() {}

    /** A caller goes to sleep while its reply is posted. */
    @JCStressTest
    @Outcome(id = "false, false", expect = FORBIDDEN, desc = "The caller sleeps on a reply")
    @Outcome(
            id = {"true, false", "false, true", "true, true"},
            expect = ACCEPTABLE,
            desc = "One side sees the other")
    @State
    public static class ReplyAndSleep {
        private final Wire wire = Wire.take();
        private final long callId = wire.prepare(Long.BYTES);

        @Actor
        public void callee(ZZ_Result r) {
            wire.postReply();
            r.r1 = wire.near.slots().callerSleeps(0);
        }

        @Actor
        public void caller(ZZ_Result r) {
            wire.far.slots().setSleeping(0, true);
            r.r2 = wire.far.slots().replyId(0) == callId;
        }

        @Arbiter
        public void end(ZZ_Result r) {
            wire.far.slots().setSleeping(0, false);
            wire.giveBack();
        }
    }

    /** A shutdown reads the ring a last time. Here the first result says that the sender knows it may be too late. */
    @JCStressTest
    @Outcome(id = "false, false", expect = FORBIDDEN, desc = "A oneway call returns, and is lost")
    @Outcome(
            id = {"true, false", "false, true", "true, true"},
            expect = ACCEPTABLE,
            desc = "One side sees the other")
    @State
    public static class OnewayAndSeal {
        private final Wire wire = Wire.take();

        @Actor
        public void sender(ZZ_Result r) {
            wire.writeCommand();
            long position = wire.writer.tail();
            wire.near.signals().peerWillRead(1, position);
            r.r1 = wire.near.signals().peerMayMiss(position, false);
        }

        @Actor
        public void receiver(ZZ_Result r) {
            wire.far.signals().setDeparture(Departure.SEALED);
            r.r2 = wire.reader.hasNext();
        }

        @Arbiter
        public void end(ZZ_Result r) {
            wire.far.signals().setDeparture(Departure.NONE);
            wire.giveBack();
        }
    }

    /** A bell is answered while a sender decides to rely on it. */
    @JCStressTest
    @Outcome(id = "false, false", expect = FORBIDDEN, desc = "The record waits for a bell that was used up")
    @Outcome(
            id = {"true, false", "false, true", "true, true"},
            expect = ACCEPTABLE,
            desc = "One side sees the other")
    @State
    public static class BellAndAnswer {
        private final Wire wire = Wire.take();

        public BellAndAnswer() {
            wire.near.signals().ring();
            wire.nearLink.bells.set(0);
        }

        @Actor
        public void sender(ZZ_Result r) {
            wire.writeCommand();
            wire.near.signals().ring();
            r.r1 = wire.nearLink.bells.get() == 1;
        }

        @Actor
        public void receiver(ZZ_Result r) {
            wire.far.signals().acknowledgeBells(1);
            r.r2 = wire.reader.hasNext();
        }

        @Arbiter
        public void end(ZZ_Result r) {
            wire.giveBack();
        }
    }

    /** A waiting caller stops watching the ring. */
    @JCStressTest
    @Outcome(id = "false, false", expect = FORBIDDEN, desc = "Nobody reads the record")
    @Outcome(
            id = {"true, false", "false, true", "true, true"},
            expect = ACCEPTABLE,
            desc = "One side sees the other")
    @State
    public static class RecordAndWatcher {
        private final Wire wire = Wire.take();

        public RecordAndWatcher() {
            wire.far.signals().addRingWatcher(1);
        }

        @Actor
        public void sender(ZZ_Result r) {
            wire.writeCommand();
            r.r1 = !wire.near.signals().peerWatchesRing();
        }

        @Actor
        public void watcher(ZZ_Result r) {
            wire.far.signals().addRingWatcher(-1);
            r.r2 = wire.reader.hasNext();
        }

        @Arbiter
        public void end(ZZ_Result r) {
            wire.giveBack();
        }
    }

    /** A looper stops draining a node's oneway calls. */
    @JCStressTest
    @Outcome(id = "false, false", expect = FORBIDDEN, desc = "Nobody reads the oneway call")
    @Outcome(
            id = {"true, false", "false, true", "true, true"},
            expect = ACCEPTABLE,
            desc = "One side sees the other")
    @State
    public static class OnewayAndDrain {
        private final Wire wire = Wire.take();

        public OnewayAndDrain() {
            wire.far.signals().startDraining(7);
        }

        @Actor
        public void sender(ZZ_Result r) {
            wire.writeCommand();
            r.r1 = !wire.near.signals().peerDrains(7);
        }

        @Actor
        public void looper(ZZ_Result r) {
            wire.far.signals().stopDraining();
            r.r2 = wire.reader.hasNext();
        }

        @Arbiter
        public void end(ZZ_Result r) {
            wire.giveBack();
        }
    }

    /** A sender asks for room while the receiver frees some. */
    @JCStressTest
    @Outcome(id = "false, false", expect = FORBIDDEN, desc = "The sender sleeps though there is room")
    @Outcome(
            id = {"true, false", "false, true", "true, true"},
            expect = ACCEPTABLE,
            desc = "One side sees the other")
    @State
    public static class RoomAndWish {
        private final Wire wire = Wire.take();

        private final long freed;

        public RoomAndWish() {
            wire.writeCommand();
            wire.reader.next();
            freed = wire.reader.position();
        }

        @Actor
        public void receiver(ZZ_Result r) {
            wire.far.signals().setRingHead(wire.reader.position());
            wire.far.signals().ringIfPeerWantsRoom();
            r.r1 = wire.farLink.bells.get() == 1;
        }

        @Actor
        public void sender(ZZ_Result r) {
            wire.near.signals().setWantsRoom(true);
            r.r2 = wire.near.signals().peerRingHead() == freed;
        }

        @Arbiter
        public void end(ZZ_Result r) {
            wire.near.signals().setWantsRoom(false);
            wire.giveBack();
        }
    }

    /** A peer that rings again before it is answered loses its channel, so two senders must share one bell. */
    @JCStressTest
    @Outcome(id = "1", expect = ACCEPTABLE, desc = "One bell")
    @Outcome(expect = FORBIDDEN, desc = "None, or two")
    @State
    public static class TwoRingers {
        private final Wire wire = Wire.take();

        @Actor
        public void first() {
            wire.near.signals().ring();
        }

        @Actor
        public void second() {
            wire.near.signals().ring();
        }

        @Arbiter
        public void end(I_Result r) {
            r.r1 = wire.nearLink.bells.get();
            wire.giveBack();
        }
    }
}

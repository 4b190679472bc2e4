package io.jbinder.tests.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.SegmentLayout;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Whoever sees that a message is there sees all of it. The results are: seen, and whole. */
public final class PublicationRaces {
    /** Several cache lines. */
    private static final int SIZE = 256;

    private PublicationRaces() {}

    @JCStressTest
    @Outcome(
            id = {"false, false", "true, true"},
            expect = ACCEPTABLE,
            desc = "Nothing, or all")
    @Outcome(expect = FORBIDDEN, desc = "Part of a call")
    @State
    public static class CallInSlot {
        private final Wire wire = Wire.take();
        private final long callId = wire.prepare(SIZE);

        @Actor
        public void caller() {
            wire.postCall();
        }

        @Actor
        public void callee(ZZ_Result r) {
            r.r1 = wire.far.slots().callId(0) == callId;
            r.r2 = r.r1 && wire.slotIsWhole(wire.far.slots().callAddress(0), callId);
        }

        @Arbiter
        public void end(ZZ_Result r) {
            wire.giveBack();
        }
    }

    @JCStressTest
    @Outcome(
            id = {"false, false", "true, true"},
            expect = ACCEPTABLE,
            desc = "Nothing, or all")
    @Outcome(expect = FORBIDDEN, desc = "Part of a record")
    @State
    public static class RecordInRing {
        private final Wire wire = Wire.take();

        public RecordInRing() {
            wire.prepare(SIZE);
        }

        @Actor
        public void writer() {
            wire.writeMessage();
        }

        @Actor
        public void reader(ZZ_Result r) {
            r.r1 = wire.reader.next() == Command.TRANSACTION;
            r.r2 = r.r1 && wire.recordIsWhole();
        }

        @Arbiter
        public void end(ZZ_Result r) {
            wire.far.signals().setRingHead(wire.reader.position());
            wire.giveBack();
        }
    }

    /** The ring is always full, so the writer wants the very bytes that are being read. */
    @JCStressTest
    @Outcome(
            id = {"false, true", "true, true"},
            expect = ACCEPTABLE,
            desc = "Room or not, records are whole and in order")
    @Outcome(expect = FORBIDDEN, desc = "A record was overwritten before it was read")
    @State
    public static class FullRing {
        private static final Spares<Wire> FULL = new Spares<>(Wire::new);

        /** More than the writer leaves free. */
        private static final int RECORDS = 4;

        private final Wire wire = FULL.take();

        public FullRing() {
            fill();
        }

        @Actor
        public void writer(ZZ_Result r) {
            r.r1 = fill();
        }

        @Actor
        public void reader(ZZ_Result r) {
            boolean intact = true;
            for (int i = 0; i < RECORDS; i++) {
                long due = wire.lastReceived() + 1;
                intact &= wire.reader.next() != null && wire.recordIsWhole() && wire.lastReceived() == due;
            }
            wire.far.signals().setRingHead(wire.reader.position());
            r.r2 = intact;
        }

        @Arbiter
        public void end(ZZ_Result r) {
            FULL.giveBack(wire);
        }

        private boolean fill() {
            boolean wrote = false;
            while (wire.writer.hasRoom(SegmentLayout.INLINE_CAPACITY)) {
                wire.prepare(SegmentLayout.INLINE_CAPACITY);
                wire.writeMessage();
                wrote = true;
            }
            return wrote;
        }
    }

    /** A caller that sees the looper turn away must also see that it has taken the call, or it rings for nothing. */
    @JCStressTest
    @Outcome(id = "true, false", expect = FORBIDDEN, desc = "Attention is gone, and the call looks untaken")
    @Outcome(expect = ACCEPTABLE, desc = "In order")
    @State
    public static class TakenBeforeInattention {
        private final Wire wire = Wire.take();
        private final long callId = wire.prepare(Long.BYTES);

        public TakenBeforeInattention() {
            wire.far.signals().setAttention(true);
        }

        @Actor
        public void looper() {
            wire.far.slots().markTaken(0, callId);
            wire.far.signals().setAttention(false);
        }

        @Actor
        public void caller(ZZ_Result r) {
            r.r1 = !wire.near.signals().peerIsAttentive();
            r.r2 = wire.near.slots().isTaken(0, callId);
        }

        @Arbiter
        public void end(ZZ_Result r) {
            wire.giveBack();
        }
    }
}

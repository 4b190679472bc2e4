package io.jbinder.engine.internal.flow;

import io.jbinder.engine.SlotCall;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.wire.BriefLayout;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Departure;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.RingWriter;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.engine.internal.wire.Signals;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.SlotReader;
import io.jbinder.parcel.SlotWriter;
import io.jbinder.parcel.internal.slot.InPlaceWriter;
import io.jbinder.platform.internal.jvm.Log;
import java.lang.invoke.VarHandle;

/**
 * A typed oneway call that is written straight into the ring, while nothing is scarce. It belongs to the thread that
 * holds the pen. Whatever needs thought is left to {@link Outbox#sendCall}.
 *
 * <p>Room, budget and waiting calls are checked for a page of the ring at a time, the window, which shuts when anybody
 * else takes the pen. The pen also stands in for the usual counts. Closing the connection takes it, so its holder need
 * not retain the channel; and a release is written with it, so its holder need not pin the target.
 *
 * <p>It is the pen, and copies what it needs into its own fields, because no read overlaps an atomic instruction: each
 * step from one object to the next would add to every call.
 */
public final class OnewayWriter extends Pen implements SlotCall {
    private static final int NO_CALL = -1;

    private final Peer peer;
    private final Channel channel;
    private final Signals signals;
    private final RingWriter ring;
    private final OnewayBudget budget;
    private final Lines lines;
    private final TransactionLog log;
    private final int pid;
    private final long ringAddress;
    private final long theirs;
    private final InPlaceWriter arguments = new InPlaceWriter(OnewayWriter::refuseOverflow);

    private long tail;
    private long windowEnd;

    /** What the budget has yet to be told. */
    private long charges;

    private long sent;
    private int size = NO_CALL;
    private boolean needsBell;

    OnewayWriter(Peer peer, Channel channel, RingWriter ring, OnewayBudget budget, Lines lines, TransactionLog log) {
        this.peer = peer;
        this.channel = channel;
        this.signals = channel.signals();
        this.ring = ring;
        this.budget = budget;
        this.lines = lines;
        this.log = log;
        this.pid = peer.pid();
        this.ringAddress = ring.address();
        this.theirs = channel.theirs().address();
    }

    /** Takes the pen and begins a run for an inline payload, after which {@link #end} is due at once; or says no. */
    public boolean tryBegin(long node, long methodWord, int payloadSize) {
        if (!tryTake()) {
            return false;
        }
        if (tail + BriefLayout.footprint(payloadSize) > windowEnd && !moveWindowOrPutDown(payloadSize)) {
            return false;
        }
        boolean begun = false;
        try {
            if (Signals.departureOf(theirs) == Departure.NONE) {
                long record = record();
                BriefLayout.address(record, node, methodWord);
                size = payloadSize;
                arguments.openRun(record + BriefLayout.PAYLOAD, payloadSize);
                begun = true;
            }
            return begun;
        } finally {
            if (!begun) {
                putDown();
            }
        }
    }

    /** Where the run begins. */
    public long payload() {
        return record() + BriefLayout.PAYLOAD;
    }

    /** Fills the run with bytes that were written elsewhere. */
    public void copyFrom(long source) {
        BriefLayout.fill(record(), source, size);
    }

    /** Sends the first bytes of the run, which were written past {@link #arguments()}. */
    public boolean transactAndEnd(int payloadSize) throws DeadObjectException {
        try {
            size = payloadSize;
            return transact();
        } finally {
            end();
        }
    }

    @Override
    public SlotWriter arguments() {
        return arguments;
    }

    @Override
    public boolean transact() throws DeadObjectException {
        int written = size;
        if (written == NO_CALL) {
            throw new IllegalStateException("This call has been made already");
        }
        size = NO_CALL;
        long node = BriefLayout.targetOf(record());
        long method = BriefLayout.methodOf(record());
        long peerSegment = theirs;
        long end = RingWriter.commitBrief(ringAddress, tail, written);
        tail = end;
        charges += Limits.inlineOnewayCharge(written);
        log.recordOneway(false, pid, node, BriefLayout.code(method), written);
        // Pairs with the volatile write in Signals.stopDraining.
        VarHandle.fullFence();
        if (!Signals.drains(peerSegment, node)) {
            makeSureOfReader(end);
        }
        return true;
    }

    @Override
    public SlotReader reply() {
        throw new IllegalStateException("A oneway call has no reply");
    }

    /** A call that was not transacted leaves no trace. */
    @Override
    public void end() {
        arguments.closeRun();
        if (needsBell) {
            endWithBell();
        } else {
            putDown();
        }
    }

    @Override
    void take() {
        super.take();
        shutWindow();
    }

    void reportSpam() {
        take();
        try {
            if (!budget.isReportDue()) {
                return;
            }
            budget.markReported();
        } finally {
            putDown();
        }
        Log.warn(
                "Oneway spam suspect: this process has almost used up its oneway budget in " + peer,
                new Throwable("Sent from here"));
    }

    /** Takes no lock; it may lag. */
    long sent() {
        return sent + Limits.onewayCount(charges);
    }

    private long record() {
        return RingWriter.addressOf(ringAddress, tail);
    }

    private void makeSureOfReader(long position) throws DeadObjectException {
        if (signals.peerMayMiss(position, peer.isDead())) {
            throw peer.missedException();
        }
        if (!signals.peerWatchesOrHasRead(position)) {
            channel.retainAgain();
            needsBell = true;
        }
    }

    private void endWithBell() {
        needsBell = false;
        putDown();
        try {
            signals.ring();
        } catch (RuntimeException | Error e) {
            peer.fail(e);
            throw e;
        } finally {
            channel.release();
        }
    }

    private void shutWindow() {
        windowEnd = 0;
        if (charges == 0) {
            // The channel may be unmapped by now: closing has settled the last charges.
            return;
        }
        ring.setTail(tail);
        budget.chargeWithinAmple(charges);
        sent += Limits.onewayCount(charges);
        charges = 0;
    }

    private boolean moveWindowOrPutDown(int payloadSize) {
        boolean fits = false;
        try {
            shutWindow();
            if (!peer.isDead() && lines.waiting() == 0 && budget.isAmpleFor(2 * Segment.TAKE_BACK_BYTES)) {
                tail = ring.tail();
                windowEnd = ring.openWindow();
                fits = tail + BriefLayout.footprint(payloadSize) <= windowEnd;
            }
        } catch (ProtocolException leftToOutbox) {
            // It will meet the same lie, and can close the channel, which must not be done with the pen in hand.
        } catch (RuntimeException | Error e) {
            peer.fail(e);
            throw e;
        } finally {
            if (!fits) {
                putDown();
            }
        }
        return fits;
    }

    private static Parcel refuseOverflow(long address, int written) {
        throw new IllegalStateException("A call that was begun with a size has that run and nothing else");
    }
}

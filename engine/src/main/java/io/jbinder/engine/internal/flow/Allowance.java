package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Signals;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Holds a peer to the {@link Limits} on what it may have waiting here. The counting up is for the ring's reader only.
 */
public final class Allowance {
    private final Signals signals;
    private final int regionSize;
    private final AtomicInteger openCalls = new AtomicInteger();
    private final AtomicInteger descriptors = new AtomicInteger();
    private final AtomicLong bytesWithObjects = new AtomicLong();
    private final AtomicLong unreported = new AtomicLong();
    private volatile boolean withholds;
    private long onewaysReceived;
    private boolean readsWill;

    public Allowance(Signals signals, int regionSize) {
        this.signals = signals;
        this.regionSize = regionSize;
    }

    public void countCall(Header call) {
        if (call.isOneway()) {
            countOneways(Limits.onewayCharge(call.footprint()));
        } else {
            checkWithin(!call.hasSlot() && openCalls.incrementAndGet() <= Limits.OPEN_CALLS);
        }
    }

    public void countOneways(long charge) {
        onewaysReceived += charge;
        long waiting = onewaysReceived - signals.onewaysDone();
        checkWithin(
                readsWill ? Limits.onewaysFitWithWill(waiting, regionSize) : Limits.onewaysFit(waiting, regionSize));
    }

    /** The peer has hung up, and what it left comes on top of what it could send. */
    public void allowWill() {
        readsWill = true;
    }

    /** Must come before the reply, which lets the peer make another. */
    public void uncountTwoWay() {
        openCalls.decrementAndGet();
    }

    public void uncountOneways(long charge) {
        if (!withholds) {
            report(charge);
            return;
        }
        unreported.addAndGet(charge);
        // In this order: withholdRoom clears the flag, and then takes the sum.
        if (!withholds) {
            report(unreported.getAndSet(0));
        }
    }

    /** While it does, the peer gets no room back for oneway calls that have run, and so comes to wait. */
    public void withholdRoom(boolean withhold) {
        withholds = withhold;
        if (!withhold) {
            report(unreported.getAndSet(0));
        }
    }

    /** Tables are copied to the heap, and a broken peer could point any number of messages at the same one. */
    public void countObjects(Header message) {
        if (descriptors.addAndGet(message.descriptors) > Limits.DESCRIPTORS_WAITING) {
            throw new ProtocolException("more descriptors than it may have waiting");
        }
        if (bytesWithObjects.addAndGet(message.footprint()) > SegmentLayout.segmentSize(regionSize)) {
            throw new ProtocolException("more objects than its calls and replies have room for");
        }
    }

    /** Must come before the message's buffer is freed. */
    public void uncountObjects(Header message) {
        descriptors.addAndGet(-message.descriptors);
        bytesWithObjects.addAndGet(-message.footprint());
    }

    private void report(long charge) {
        signals.addOnewayDone(charge);
        signals.ringIfPeerWantsRoom();
    }

    private static void checkWithin(boolean limit) {
        if (!limit) {
            throw new ProtocolException("more calls than it may have waiting");
        }
    }
}

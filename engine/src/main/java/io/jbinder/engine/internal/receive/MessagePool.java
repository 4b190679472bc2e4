package io.jbinder.engine.internal.receive;

import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.Limits;
import io.jbinder.engine.internal.channel.ProtocolException;
import io.jbinder.engine.internal.channel.SegmentLayout;
import io.jbinder.engine.internal.channel.Signals;
import io.jbinder.engine.internal.process.Connection;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The reusable messages of one channel, and the limits on how many a peer may have here. */
final class MessagePool {
    /** A flood may leave this many behind. */
    private static final int MAX_IDLE = 1024;

    private final Connection connection;
    private final Signals signals;
    private final int regionSize;
    private final @Nullable Message[] bySlot = new Message[SegmentLayout.SLOT_COUNT];
    private final AtomicReference<@Nullable Message> returned = new AtomicReference<>();
    private final AtomicInteger openCalls = new AtomicInteger();
    private final AtomicInteger descriptors = new AtomicInteger();
    private final AtomicLong bytesWithObjects = new AtomicLong();

    // For the inbox's reader only.
    private @Nullable Message spare;
    private long onewaysReceived;
    private int created;
    private volatile boolean trimWanted;

    MessagePool(Connection connection, Signals signals, int regionSize) {
        this.connection = connection;
        this.signals = signals;
        this.regionSize = regionSize;
    }

    Message forSlot(int slot, long callId) {
        Message message = bySlot[slot];
        if (message == null) {
            message = new Message(connection, true);
            bySlot[slot] = message;
        }
        if (callId >= 0 || Header.slotOf(callId) != slot || message.inUse) {
            throw new ProtocolException("the call id " + callId + " out of turn in slot " + slot);
        }
        message.inUse = true;
        return message;
    }

    Message forRing() {
        if (trimWanted) {
            trimWanted = false;
            spare = null;
            created = 0;
        }
        Message message = spare != null ? spare : returned.getAndSet(null);
        if (message == null) {
            created++;
            return new Message(connection, false);
        }
        spare = message.next;
        message.next = null;
        return message;
    }

    /** Any thread may. A stack with many pushers and one who takes all has no ABA problem. */
    void giveBack(Message message) {
        do {
            message.next = returned.get();
        } while (!returned.compareAndSet(message.next, message));
    }

    /** Call when the channel has gone quiet. */
    void trim() {
        if (created > MAX_IDLE) {
            returned.set(null);
            trimWanted = true;
        }
    }

    void countCall(Header call) {
        boolean within;
        if (call.isOneway()) {
            onewaysReceived += Limits.onewayCharge(call.footprint());
            within = Limits.onewaysFit(onewaysReceived - signals.onewaysDone(), regionSize);
        } else {
            within = !call.hasSlot() && openCalls.incrementAndGet() <= Limits.OPEN_CALLS;
        }
        if (!within) {
            throw new ProtocolException("more calls than it may have waiting");
        }
    }

    /** Must come before the reply, which lets the peer make another. */
    void uncountTwoWay() {
        openCalls.decrementAndGet();
    }

    void uncountOneway(long footprint) {
        signals.addOnewayDone(Limits.onewayCharge(footprint));
        signals.ringIfPeerWantsRoom();
    }

    /** Tables are copied to the heap, and a broken peer could point any number of messages at the same one. */
    void countObjects(Header message) {
        if (descriptors.addAndGet(message.descriptors) > Limits.DESCRIPTORS_WAITING) {
            throw new ProtocolException("more descriptors than it may have waiting");
        }
        if (bytesWithObjects.addAndGet(message.footprint()) > SegmentLayout.segmentSize(regionSize)) {
            throw new ProtocolException("more objects than its calls and replies have room for");
        }
    }

    /** Must come before the message's buffer is freed. */
    void uncountObjects(Header message) {
        descriptors.addAndGet(-message.descriptors);
        bytesWithObjects.addAndGet(-message.footprint());
    }
}

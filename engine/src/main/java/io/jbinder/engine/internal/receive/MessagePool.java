package io.jbinder.engine.internal.receive;

import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.Limits;
import io.jbinder.engine.internal.channel.ProtocolException;
import io.jbinder.engine.internal.channel.SegmentLayout;
import io.jbinder.engine.internal.channel.Signals;
import io.jbinder.engine.internal.process.Connection;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The reusable messages of one channel, and the limits on how many a peer may have here. */
final class MessagePool {
    private static final int MAX_IDLE_MESSAGES = 1024;
    private static final int MAX_IDLE_BATCHES = 32;
    private static final int BATCH_BYTES = 16 << 10;

    /** Room for any one call. A peer could otherwise make each of many batches grow, and then keep one call in it. */
    private static final int BATCH_BYTES_IN_FLOOD = 1 << 10;

    private final Signals signals;
    private final int regionSize;
    private final Recycler<Message> messages;
    private final Recycler<OnewayBatch> batches;
    private final AtomicInteger openCalls = new AtomicInteger();
    private final AtomicInteger descriptors = new AtomicInteger();
    private final AtomicLong bytesWithObjects = new AtomicLong();

    /** For the inbox's reader only. */
    private long onewaysReceived;

    MessagePool(Connection connection, Signals signals, int regionSize) {
        this.signals = signals;
        this.regionSize = regionSize;
        this.messages = new Recycler<>(() -> new Message(connection, null), MAX_IDLE_MESSAGES);
        this.batches = new Recycler<>(() -> new OnewayBatch(connection, this), MAX_IDLE_BATCHES);
    }

    Message forRing() {
        return messages.take();
    }

    OnewayBatch forBatch() {
        return batches.take();
    }

    int maxBatchBytes() {
        return batches.isFlooded() ? BATCH_BYTES_IN_FLOOD : BATCH_BYTES;
    }

    void giveBack(Message message) {
        messages.giveBack(message);
    }

    void giveBack(OnewayBatch batch) {
        batches.giveBack(batch);
    }

    /** For the inbox's reader, when the channel has gone quiet. */
    void trim() {
        messages.trim();
        batches.trim();
    }

    void countCall(Header call) {
        if (call.isOneway()) {
            countOneways(Limits.onewayCharge(call.footprint()));
        } else {
            checkWithin(!call.hasSlot() && openCalls.incrementAndGet() <= Limits.OPEN_CALLS);
        }
    }

    void countOneways(long charge) {
        onewaysReceived += charge;
        checkWithin(Limits.onewaysFit(onewaysReceived - signals.onewaysDone(), regionSize));
    }

    /** Must come before the reply, which lets the peer make another. */
    void uncountTwoWay() {
        openCalls.decrementAndGet();
    }

    void uncountOneways(long charge) {
        signals.addOnewayDone(charge);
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

    private static void checkWithin(boolean limit) {
        if (!limit) {
            throw new ProtocolException("more calls than it may have waiting");
        }
    }
}

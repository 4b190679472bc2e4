package io.jbinder.engine.internal.calls.callee;

import java.util.function.Supplier;

/** The reusable messages of one channel. */
final class MessagePool {
    private static final int MAX_IDLE_MESSAGES = 1024;
    private static final int MAX_IDLE_BATCHES = 32;
    private static final int BATCH_BYTES = 16 << 10;

    /** Room for any one call. A peer could otherwise make each of many batches grow, and then keep one call in it. */
    private static final int BATCH_BYTES_IN_FLOOD = 1 << 10;

    private final Recycler<Message> messages;
    private final Recycler<OnewayBatch> batches;

    MessagePool(Supplier<Message> newMessage, Supplier<OnewayBatch> newBatch) {
        this.messages = new Recycler<>(newMessage, MAX_IDLE_MESSAGES);
        this.batches = new Recycler<>(newBatch, MAX_IDLE_BATCHES);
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
}

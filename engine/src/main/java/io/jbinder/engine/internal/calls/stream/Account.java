package io.jbinder.engine.internal.calls.stream;

import io.jbinder.engine.internal.calls.thread.WorkQueue;
import io.jbinder.engine.internal.flow.Peer;
import java.util.concurrent.atomic.AtomicLong;

/** What the subscriptions of one peer share in the publishers' process. Any thread may use it. */
final class Account {
    /** Of items that were requested before their size was known, and wait for room. */
    static final long MAX_WAITING_BYTES = 256L << 20;

    final Peer peer;

    /** So a peer with many streams gets no more turns in the pool than a peer with one. */
    final WorkQueue.Share turns = new WorkQueue.Share();

    final AtomicLong waitingBytes = new AtomicLong();

    /** Guarded by the {@link Streams}. */
    int subscriptions;

    Account(Peer peer) {
        this.peer = peer;
    }
}

package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import org.jspecify.annotations.Nullable;

/** What a {@link OnewayLane} queues, and a {@link Recycler} keeps: one message, or a batch of oneway calls. */
abstract sealed class Arrival permits Message, OnewayBatch {
    final Inbox inbox;

    @Nullable
    Arrival next;

    Arrival(Inbox inbox) {
        this.inbox = inbox;
    }

    /** How many calls have not begun. */
    abstract int calls();

    /** Runs at least one call and at most this many, and says how many are left. With none left it must not be used. */
    abstract int serve(BinderThread thread, int limit);

    /** Drops the calls that have not begun. */
    abstract void discard();

    /** As {@link Work#describe}. */
    abstract String describe();
}

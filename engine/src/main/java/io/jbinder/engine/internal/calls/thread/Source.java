package io.jbinder.engine.internal.calls.thread;

import org.jspecify.annotations.Nullable;

/** A channel, as the {@link Watch} sees it. */
public interface Source {
    /** Keeps it usable until {@link #stopPolling()}; false if it has closed. */
    boolean startPolling();

    void stopPolling();

    /** Tells the peer whether a looper spins here, so that it need not ring. */
    void setAttention(boolean attentive);

    /** Takes one piece of work, if there is any. */
    @Nullable
    Work poll();

    /** Whether the next work will probably come exactly where the last did. */
    boolean isPredictable();

    /** Like {@link #poll}, but looks only there, for up to this many turns of a spin. */
    @Nullable
    Work pollKeenly(int turns);

    /** Queues all that is in the ring. Call after attention has been withdrawn, and a fence. */
    void sweepRing();

    boolean isClosed();
}

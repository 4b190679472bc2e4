package io.jbinder.engine.internal.pool;

import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.platform.internal.os.Cores;

/**
 * Gets one looper off its caller's core. Linux often wakes it there, and two threads that yield to each other always
 * look too warm to migrate: they can take turns, ten times slower, beside an idle core for a long time.
 */
final class ElbowRoom {
    /** Calls in a row, each of which came only once the looper had yielded. */
    private static final int SHARED_CALLS = 16;

    /** Where all cores are busy, moving gains nothing. This keeps its cost small. */
    private static final long MIN_INTERVAL_NS = 2_000_000;

    private int sharedCalls;
    private long lastMoveNs = System.nanoTime();

    void onSlept() {
        sharedCalls = 0;
    }

    void onServed(boolean sharedCore) {
        sharedCalls = sharedCore ? sharedCalls + 1 : 0;
        if (sharedCalls == SHARED_CALLS) {
            sharedCalls = 0;
            long now = System.nanoTime();
            if (Spinner.hasCoreToSpare() && now - lastMoveNs > MIN_INTERVAL_NS) {
                lastMoveNs = now;
                Cores.leaveCurrent();
            }
        }
    }
}

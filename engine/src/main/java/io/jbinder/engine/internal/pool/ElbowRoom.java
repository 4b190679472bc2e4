package io.jbinder.engine.internal.pool;

import io.jbinder.engine.internal.thread.Spinner;
import io.jbinder.parcel.internal.os.Linux;

/**
 * Gets one looper off its caller's core. Linux often wakes it there, and two threads that yield to each other always
 * look too warm to migrate: they can take turns, ten times slower, beside an idle core for a long time.
 */
final class ElbowRoom {
    /** Calls in a row, each of which came only once the looper had yielded. */
    private static final int SHARED_CALLS = 16;

    /** Where all cores are busy, moving gains nothing. This keeps its cost small. */
    private static final long MIN_INTERVAL_NS = 2_000_000;

    /** Enough for 1,024 cores. */
    private static final int MASK_WORDS = 16;

    private static final boolean POSSIBLE = Linux.isAvailable() && Spinner.hasCoreToSpare();

    private final long[] mask = new long[MASK_WORDS];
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
            if (POSSIBLE && now - lastMoveNs > MIN_INTERVAL_NS) {
                lastMoveNs = now;
                Linux.leaveCore(mask);
            }
        }
    }
}

package io.jbinder.engine.internal.calls.stream;

import io.jbinder.parcel.RemoteException;

/**
 * How many items to request from a publisher. Guarded by its sender.
 *
 * <p>A subscriber's demand counts items, and may be unbounded, but what must be bounded is bytes. So it is passed on a
 * few items at a time: one at first, then more while they turn out to be small.
 */
final class Demand {
    private static final int MOST_AT_ONCE = 32;

    private final int batchBytes;
    private long granted;
    private long requested;
    private int outstanding;
    private int atOnce = 1;

    Demand(Window window) {
        this.batchBytes = window.batchBytes();
    }

    /** The subscriber has requested this many since the start. */
    void grant(long total) throws RemoteException {
        if (total < granted) {
            throw Messages.violation("a demand of " + total + " items after one of " + granted);
        }
        granted = total;
    }

    boolean isDue() {
        return requested < granted && outstanding <= atOnce / 2;
    }

    /** Returns how many to request now, and counts them as requested. */
    int take() {
        int count = (int) Math.min(granted - requested, atOnce - outstanding);
        requested += count;
        outstanding += count;
        return count;
    }

    boolean expectsItem() {
        return outstanding > 0;
    }

    void onItem(int bytes) {
        outstanding--;
        atOnce = Math.min(2 * atOnce, MOST_AT_ONCE);
        if ((long) atOnce * bytes > batchBytes) {
            atOnce = Math.max(1, batchBytes / bytes);
        }
    }
}

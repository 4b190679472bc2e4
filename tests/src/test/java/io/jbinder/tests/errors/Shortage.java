package io.jbinder.tests.errors;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** Makes allocations of the library fail, in a JVM whose classes come from {@link Saboteur}. */
public final class Shortage {
    private static final AtomicLong UNTIL_FIRST = new AtomicLong(Long.MAX_VALUE);
    private static volatile long spellNs;
    private static volatile long endNs;
    private static volatile boolean struck;
    private static volatile Error error;
    private static volatile String threadName = "";

    private Shortage() {}

    /** The nth allocation from now on threads with this in their names fails, and so do all in the spell after it. */
    static void arm(long nth, Duration spell, Error thrown, String threads) {
        spellNs = spell.toNanos();
        struck = false;
        error = thrown;
        threadName = threads;
        UNTIL_FIRST.set(nth);
    }

    /** Returns whether any allocation has failed. */
    static boolean disarm() {
        UNTIL_FIRST.set(Long.MAX_VALUE);
        return struck;
    }

    /** Called by the library wherever it allocates. */
    public static void strike() {
        if (!Thread.currentThread().getName().contains(threadName)) {
            return;
        }
        long left = UNTIL_FIRST.decrementAndGet();
        if (left == 0) {
            endNs = System.nanoTime() + spellNs;
            struck = true;
            throw error;
        }
        if (left < 0 && System.nanoTime() - endNs < 0) {
            throw error;
        }
    }
}

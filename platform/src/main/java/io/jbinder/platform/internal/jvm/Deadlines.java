package io.jbinder.platform.internal.jvm;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** Deadlines as plain {@link System#nanoTime()} values, so that a call needs no object for one. */
public final class Deadlines {
    public static final long NONE = 0;

    private static final Duration LONGEST = Duration.ofDays(36_500);

    private Deadlines() {}

    public static long after(Duration timeout) {
        return afterNanos(timeout.isNegative() ? 0 : (timeout.compareTo(LONGEST) > 0 ? LONGEST : timeout).toNanos());
    }

    public static long afterNanos(long nanos) {
        // Odd, and so never NONE.
        return (System.nanoTime() + nanos) | 1;
    }

    /** Either may be {@link #NONE}. */
    public static long earlier(long enclosing, long inner) {
        return enclosing != NONE && (inner == NONE || enclosing - inner < 0) ? enclosing : inner;
    }

    public static long nanosLeft(long deadline) {
        return deadline == NONE ? Long.MAX_VALUE : deadline - System.nanoTime();
    }

    /** Never negative, and empty for {@link #NONE}. */
    public static Optional<Duration> timeLeft(long deadline) {
        return deadline == NONE ? Optional.empty() : Optional.of(Duration.ofNanos(Math.max(0, nanosLeft(deadline))));
    }

    /** Parks until woken, interrupted or due. */
    public static void park(Object blocker, long deadline) {
        if (deadline == NONE) {
            LockSupport.park(blocker);
        } else {
            LockSupport.parkNanos(blocker, deadline - System.nanoTime());
        }
    }

    public static boolean isOver(long deadline) {
        return Thread.currentThread().isInterrupted() || (deadline != NONE && System.nanoTime() - deadline >= 0);
    }
}

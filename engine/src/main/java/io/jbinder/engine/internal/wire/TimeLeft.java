package io.jbinder.engine.internal.wire;

import io.jbinder.platform.internal.jvm.Deadlines;

/**
 * A deadline in the 16 bits that a {@link Header} has for it. It travels as the time left, since two processes need not
 * share a clock.
 *
 * <pre>
 *   15      12                      0
 *   +-------+-----------------------+
 *   | power | digits                |  digits * 10^power microseconds; all 0 for no deadline
 *   +-------+-----------------------+
 * </pre>
 *
 * It rounds up, so a handler never gives up before its caller. It is decimal, so that a timeout of three significant
 * digits is never exceeded by that.
 */
public final class TimeLeft {
    private static final int DIGIT_BITS = 12;
    private static final int MAX_DIGITS = (1 << DIGIT_BITS) - 1;
    private static final long NANOS_PER_MICRO = 1000;

    /** Enough for a hundred years, and within a long. */
    private static final int MAX_POWER = 12;

    private TimeLeft() {}

    /** Reads the clock only if there is a deadline. */
    public static int until(long deadline) {
        return deadline == Deadlines.NONE ? 0 : encode(Deadlines.nanosLeft(deadline));
    }

    /** The deadline of a call that arrives now, from a peer's unchecked bits. */
    public static long deadlineAfter(int bits) {
        return bits == 0 ? Deadlines.NONE : Deadlines.afterNanos(decode(bits));
    }

    static int encode(long nanos) {
        long digits = (Math.max(1, nanos) - 1) / NANOS_PER_MICRO + 1;
        int power = 0;
        while (digits > MAX_DIGITS) {
            digits = (digits + 9) / 10;
            power++;
        }
        return power << DIGIT_BITS | (int) digits;
    }

    static long decode(int bits) {
        long nanos = (bits & MAX_DIGITS) * NANOS_PER_MICRO;
        for (int power = Math.min(bits >>> DIGIT_BITS, MAX_POWER); power > 0; power--) {
            nanos *= 10;
        }
        return nanos;
    }
}

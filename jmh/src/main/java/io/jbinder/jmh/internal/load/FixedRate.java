package io.jbinder.jmh.internal.load;

import io.jbinder.jmh.internal.meter.Stopwatch;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Words;
import java.util.concurrent.locks.LockSupport;

/**
 * Makes calls on a timetable, and times each from when it was due. So a stall counts against every call that it held
 * up, and not only against the one that met it.
 */
final class FixedRate {
    /** Sleeping is too coarse for the last stretch before a call is due. */
    private static final long SPIN_NS = 150_000;

    private FixedRate() {}

    /**
     * Stops at the end of the step, also if calls are still due: those count with the wait that they have had so far.
     *
     * @return how many calls were made
     */
    static long run(Echo echo, double perSecond, long durationNs, Stopwatch stopwatch) throws Exception {
        double periodNs = 1e9 / perSecond;
        long offered = (long) Math.ceil(durationNs / periodNs);
        long startNs = System.nanoTime();
        long endNs = startNs + durationNs;
        long seed = startNs;
        long nowNs = startNs;
        long made = 0;
        for (; made < offered && nowNs - endNs < 0; made++) {
            long dueNs = startNs + (long) (made * periodNs);
            seed = Words.next(seed);
            callWhenDue(echo, seed, dueNs, nowNs);
            nowNs = System.nanoTime();
            stopwatch.record(nowNs - dueNs);
        }
        for (long missed = made; missed < offered; missed++) {
            stopwatch.record(nowNs - startNs - (long) (missed * periodNs));
        }
        return made;
    }

    private static void callWhenDue(Echo echo, long seed, long dueNs, long nowNs) throws Exception {
        for (long waitNs = dueNs - nowNs; waitNs > 0; waitNs = dueNs - System.nanoTime()) {
            if (waitNs > SPIN_NS) {
                LockSupport.parkNanos(waitNs - SPIN_NS);
            } else {
                Thread.onSpinWait();
            }
        }
        echo.call(seed);
    }
}

package io.jbinder.engine.internal.transport;

/**
 * Tells from its duration whether a yield let another thread run. A fixed limit will not do: under nested
 * virtualisation, the bare system call takes as long as a switch does on metal.
 */
final class YieldGauge {
    private static final long MIN_SWITCH_NS = 1_200;

    /** Bounds the error for as long as every yield has switched. */
    private static final long MAX_LONE_NS = 2_500;

    // A lost update is made good by a later yield.
    private volatile long loneNs = MAX_LONE_NS;

    boolean switched(long yieldNs) {
        long quickestNs = loneNs;
        // A coarse clock reads 0 for any yield.
        if (yieldNs > 0 && yieldNs < quickestNs) {
            loneNs = yieldNs;
        }
        return yieldNs > Math.max(MIN_SWITCH_NS, 2 * quickestNs);
    }
}

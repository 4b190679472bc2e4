package io.jbinder.engine.internal.flow;

import io.jbinder.platform.internal.jvm.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;

/**
 * The right to write to a command ring. Unlike a monitor it can be held from one method to the next, and costs one
 * atomic instruction. Its holder waits for nothing, so whoever needs it spins.
 */
sealed class Pen permits OnewayWriter {
    private static final VarHandle HELD = Handles.field(MethodHandles.lookup(), "held", boolean.class);

    /** After this many the holder has probably lost its core, and may need ours. */
    private static final int SPINS = 256;

    private static final long NAP_NS = 10_000;

    private volatile boolean held;

    final boolean tryTake() {
        return !held && HELD.compareAndSet(this, false, true);
    }

    void take() {
        for (int spins = 0; !tryTake(); spins++) {
            if (spins < SPINS) {
                Thread.onSpinWait();
            } else {
                LockSupport.parkNanos(this, NAP_NS);
            }
        }
    }

    final void putDown() {
        // Release: publishes the ring's and the budget's state to the next tryTake.
        HELD.setRelease(this, false);
    }
}

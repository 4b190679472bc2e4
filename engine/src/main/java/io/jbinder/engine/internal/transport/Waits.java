package io.jbinder.engine.internal.transport;

import io.jbinder.engine.CallInterruptedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Deadlines;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** How a wait ends when its deadline passes or its thread is interrupted. */
public final class Waits {
    private Waits() {}

    /** The exception for a wait that is {@linkplain Deadlines#isOver over}. */
    public static RemoteException ended(String waitingFor) {
        return Thread.currentThread().isInterrupted()
                ? new CallInterruptedException("Interrupted while waiting for " + waitingFor)
                : new CallTimeoutException("The deadline passed while waiting for " + waitingFor);
    }

    /** False if the wait {@link #ended} first. */
    public static boolean await(CountDownLatch latch, long deadline) {
        try {
            return latch.getCount() == 0 || latch.await(Deadlines.nanosLeft(deadline), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}

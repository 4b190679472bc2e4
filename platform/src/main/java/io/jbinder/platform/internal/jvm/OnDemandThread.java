package io.jbinder.platform.internal.jvm;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A daemon thread that exists only while it has something to do. Unlike an executor's, it outlasts a full heap. */
public final class OnDemandThread {
    public static final long NOTHING_DUE = Long.MAX_VALUE;

    private static final long LINGER_NS = 5_000_000_000L;
    private static final long RETRY_NS = 50_000_000;
    private static final String FAILED = "A thread of the library's own met an error, and carries on";

    private final String name;
    private final LongSupplier duty;
    private final Chore starter = new Chore(this::startIfAbsent);

    // Guarded by this.
    private @Nullable Thread thread;
    private boolean woken;
    private boolean closed;

    /** The duty does what is due, and returns the nanoseconds until more is, or {@link #NOTHING_DUE}. */
    public OnDemandThread(String name, LongSupplier duty) {
        this.name = name;
        this.duty = duty;
    }

    /** Has the duty done once more. It does not fail. */
    public void wake() {
        synchronized (this) {
            woken = true;
            if (thread != null) {
                notifyAll();
                return;
            }
        }
        starter.run();
    }

    public synchronized boolean isCurrent() {
        return thread == Thread.currentThread();
    }

    /** From now on the thread ends as soon as it would have to wait. */
    public synchronized void close() {
        closed = true;
        notifyAll();
    }

    private synchronized void startIfAbsent() {
        if (thread == null && woken) {
            Thread started = Threads.newDaemon(name, this::run);
            started.start();
            thread = started;
        }
    }

    private void run() {
        for (long waitNs = 0; awaitTurn(waitNs); ) {
            try {
                waitNs = duty.getAsLong();
            } catch (Throwable e) {
                Log.warn(FAILED, e);
                waitNs = RETRY_NS;
            }
        }
    }

    /** False if the thread is to end. */
    @SuppressWarnings("WaitNotInLoop") // Waking early does no harm.
    private synchronized boolean awaitTurn(long waitNs) {
        try {
            if (!woken && !closed) {
                TimeUnit.NANOSECONDS.timedWait(this, waitNs == NOTHING_DUE ? LINGER_NS : waitNs);
            }
        } catch (InterruptedException | OutOfMemoryError leftByTask) {
            return true;
        }
        boolean goesOn = woken || (waitNs != NOTHING_DUE && !closed);
        woken = false;
        thread = goesOn ? thread : null;
        return goesOn;
    }
}

package io.jbinder.engine.internal.transport.embedded;

import io.jbinder.engine.internal.transport.Sleepers;
import java.util.ArrayList;
import java.util.concurrent.locks.LockSupport;

/** Loopers that park, on a stack. */
final class ParkedSleepers implements Sleepers {
    /** It has room for all sleepers, so lying down needs no memory. */
    private final ArrayList<Thread> parked = new ArrayList<>();

    private int places;
    private boolean wakeUpOwed;
    private boolean closed;

    @Override
    public synchronized Sleeper newSleeper() {
        parked.ensureCapacity(places + 1);
        places++;
        return new Sleeper() {
            @Override
            public void sleep(boolean interruptible) {
                if (lieDown()) {
                    LockSupport.park(this);
                    getUp();
                }
            }

            @Override
            public void answerBells() {}

            @Override
            public void close() {
                leave();
            }
        };
    }

    @Override
    public void wakeOne() {
        Thread thread;
        synchronized (this) {
            thread = parked.isEmpty() ? null : parked.remove(parked.size() - 1);
            wakeUpOwed = thread == null;
        }
        LockSupport.unpark(thread);
    }

    @Override
    public synchronized void close() {
        closed = true;
        parked.forEach(LockSupport::unpark);
    }

    private synchronized boolean lieDown() {
        if (wakeUpOwed || closed) {
            wakeUpOwed = false;
            return false;
        }
        parked.add(Thread.currentThread());
        return true;
    }

    private synchronized void getUp() {
        parked.remove(Thread.currentThread());
    }

    private synchronized void leave() {
        places--;
    }
}

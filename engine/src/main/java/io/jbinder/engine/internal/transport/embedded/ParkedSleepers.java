package io.jbinder.engine.internal.transport.embedded;

import io.jbinder.engine.internal.transport.Sleepers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;

/** Loopers that park, on a stack. */
final class ParkedSleepers implements Sleepers {
    private final Deque<Thread> parked = new ArrayDeque<>();
    private boolean wakeUpOwed;
    private boolean closed;

    @Override
    public Sleeper newSleeper() {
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
            public void close() {}
        };
    }

    @Override
    public void wakeOne() {
        Thread thread;
        synchronized (this) {
            thread = parked.poll();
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
        parked.push(Thread.currentThread());
        return true;
    }

    private synchronized void getUp() {
        parked.remove(Thread.currentThread());
    }
}

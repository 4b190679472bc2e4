package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.internal.transport.Sleepers;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.platform.internal.os.ErrnoException;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Self;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A process's driver thread. It makes connections, and answers the bells that no idle looper does: that is how replies,
 * reference counts and deaths reach a process whose pool is busy, or that has none. It never runs a user's code.
 */
final class Reactor {
    private record Timer(long dueNs, Runnable task) {}

    /** The parts that run on the driver thread, as one. */
    interface Owner {
        /** Puts right whatever an error may have left half done. It is called again until it returns. */
        void recover();

        /** The error will come again and again. It must not need memory. */
        void fail(Throwable cause);
    }

    private static final int RECOVERY_PAUSE_MS = 50;

    private final Epoll loopers;
    private final Epoll own;
    private final Queue<Timer> submitted = new ConcurrentLinkedQueue<>();
    private final Queue<Timer> timers = new PriorityQueue<>((a, b) -> Long.signum(a.dueNs() - b.dueNs()));
    private volatile boolean closed;
    private @Nullable Thread thread;
    private boolean released;
    /** What has yet to be recovered from. For the driver thread only. */
    private @Nullable Throwable failure;

    Reactor() throws ErrnoException {
        loopers = new Epoll();
        try {
            own = new Epoll();
        } catch (ErrnoException e) {
            loopers.release();
            throw e;
        }
    }

    void start(Owner owner) {
        Epoll.Waiter waiter = own.new Waiter();
        try {
            Thread driver = Threads.newDaemon("binder:" + Self.PID + "_driver", () -> run(waiter, owner));
            driver.start();
            thread = driver;
        } catch (Throwable e) {
            waiter.close();
            throw e;
        }
    }

    Sleepers newSleepers() {
        return new EpollSleepers(loopers);
    }

    /** Calls the handler on the driver thread for as long as the descriptor is readable. */
    void watch(int fd, Epoll.Handler handler) throws ErrnoException {
        own.watch(fd, Linux.EPOLLIN, handler);
    }

    /** Calls the handler when bytes arrive: on an idle looper if there is one, or else on the driver thread. */
    void watchBells(int fd, Epoll.Handler handler) throws ErrnoException {
        // Linux offers an exclusive event to the instances in this order, until one has a waiter. Any order is correct.
        int events = Linux.EPOLLIN | Linux.EPOLLET | Linux.EPOLLEXCLUSIVE;
        loopers.watch(fd, events, handler);
        own.watch(fd, events, handler);
    }

    void unwatch(int fd) {
        loopers.unwatch(fd);
        own.unwatch(fd);
    }

    /** Runs the task on the driver thread, unless that ends first. If memory runs out, it is run again. */
    void schedule(int delayMs, Runnable task) {
        if (!closed) {
            submitted.add(new Timer(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(delayMs), task));
            own.wakeOne();
        }
    }

    /** Ends the driver thread, and waits for that. */
    void close() {
        closed = true;
        own.wakeOne();
        if (thread != null) {
            Threads.join(thread);
        }
        if (!released) {
            released = true;
            own.release();
            loopers.release();
        }
    }

    /** A catch here does nothing that could fail too. Bells are answered even while there is no memory to recover. */
    private void run(Epoll.Waiter waiter, Owner owner) {
        while (!closed) {
            int waitMs = RECOVERY_PAUSE_MS;
            try {
                recover(owner);
                waitMs = runDueTimers();
            } catch (Throwable e) {
                note(e);
            }
            try {
                waiter.await(waitMs);
                waiter.dispatch();
            } catch (Throwable e) {
                note(e);
            }
        }
        waiter.close();
    }

    private void note(Throwable cause) {
        failure = failure instanceof LinkageError ? failure : cause;
    }

    private void recover(Owner owner) {
        Throwable cause = failure;
        if (cause instanceof LinkageError) {
            owner.fail(cause);
        } else if (cause != null) {
            owner.recover();
            Log.warn("The driver thread met an error, and carries on", cause);
        }
        failure = null;
    }

    /** Returns the milliseconds until the next timer, or -1. */
    private int runDueTimers() {
        for (Timer timer = submitted.peek(); timer != null; timer = submitted.peek()) {
            timers.add(timer);
            submitted.remove();
        }
        for (Timer timer = timers.peek(); timer != null; timer = timers.peek()) {
            long leftNs = timer.dueNs() - System.nanoTime();
            if (leftNs > 0) {
                return (int) TimeUnit.NANOSECONDS.toMillis(leftNs) + 1;
            }
            timers.remove();
            try {
                timer.task().run();
            } catch (VirtualMachineError e) {
                // The queue has just had room for it.
                timers.add(timer);
                throw e;
            }
        }
        return -1;
    }
}

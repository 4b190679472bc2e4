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

/**
 * A process's driver thread. It makes connections, and answers the bells that no idle looper does: that is how replies,
 * reference counts and deaths reach a process whose pool is busy, or that has none. It never runs a user's code.
 */
final class Reactor {
    private record Timer(long dueNs, Runnable task) {}

    private final Epoll loopers;
    private final Epoll own;
    private final Queue<Timer> submitted = new ConcurrentLinkedQueue<>();
    private final Queue<Timer> timers = new PriorityQueue<>((a, b) -> Long.signum(a.dueNs() - b.dueNs()));
    private final Thread thread = Threads.newDaemon("binder:" + Self.PID + "_driver", this::run);
    private volatile boolean closed;

    Reactor() throws ErrnoException {
        loopers = new Epoll();
        try {
            own = new Epoll();
        } catch (ErrnoException e) {
            loopers.release();
            throw e;
        }
    }

    void start() {
        thread.start();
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

    /** Runs the task on the driver thread, unless that ends first. */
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
        Threads.join(thread);
        own.release();
        loopers.release();
    }

    private void run() {
        try (Epoll.Waiter waiter = own.new Waiter()) {
            while (!closed) {
                try {
                    waiter.await(runDueTimers());
                    waiter.dispatch();
                } catch (RuntimeException | Error e) {
                    Log.warn("The driver thread met an error, and carries on", e);
                }
            }
        }
    }

    /** Returns the milliseconds until the next timer, or -1. */
    private int runDueTimers() {
        for (Timer timer = submitted.poll(); timer != null; timer = submitted.poll()) {
            timers.add(timer);
        }
        for (Timer timer = timers.peek(); timer != null; timer = timers.peek()) {
            long leftNs = timer.dueNs() - System.nanoTime();
            if (leftNs > 0) {
                return (int) TimeUnit.NANOSECONDS.toMillis(leftNs) + 1;
            }
            timers.remove().task().run();
        }
        return -1;
    }
}

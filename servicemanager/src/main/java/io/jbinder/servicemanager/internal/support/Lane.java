package io.jbinder.servicemanager.internal.support;

import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.jvm.OnDemandThread;
import io.jbinder.platform.internal.jvm.Threads;
import java.time.Duration;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks one at a time, on a daemon thread that exists only while there are some. Once closed, it takes no more,
 * and drops those that are not due.
 */
public final class Lane {
    /** It has the context class loader of the thread that gave it. */
    private record Task(
            long dueNs,
            long number,
            Runnable action,
            @Nullable ClassLoader loader) implements Comparable<Task> {
        @Override
        public int compareTo(Task other) {
            return dueNs != other.dueNs ? Long.signum(dueNs - other.dueNs) : Long.compare(number, other.number);
        }
    }

    private final String name;
    private final OnDemandThread thread;

    // Guarded by this.
    private final NavigableSet<Task> tasks = new TreeSet<>();
    private long lastNumber;
    private boolean closed;

    public Lane(String name) {
        this.name = "binder:" + name;
        this.thread = new OnDemandThread(this.name, this::runDue);
    }

    /** A lane that closes with the process. */
    public static Lane of(ProcessSeam process, String name) {
        Lane lane = new Lane(name);
        process.whenClosed(lane::close);
        return lane;
    }

    public void run(Runnable task) {
        after(Duration.ZERO, task);
    }

    /** Runs a method of a binder interface, which belongs to this process as a rule. */
    public void call(Courier.Letter method) {
        run(() -> {
            try {
                method.send();
            } catch (RemoteException e) {
                Log.warn("A callback on " + name + " threw", e);
            }
        });
    }

    /** Returns what cancels the task. */
    public synchronized Runnable after(Duration delay, Runnable action) {
        Task task = new Task(
                System.nanoTime() + delay.toNanos(),
                ++lastNumber,
                action,
                Thread.currentThread().getContextClassLoader());
        Runnable cancel = () -> remove(task);
        if (!closed) {
            tasks.add(task);
            thread.wake();
        }
        return cancel;
    }

    public synchronized void close() {
        closed = true;
        tasks.removeIf(task -> task.dueNs() - System.nanoTime() > 0);
        thread.close();
    }

    private synchronized void remove(Task task) {
        tasks.remove(task);
    }

    private long runDue() {
        while (true) {
            Task next;
            synchronized (this) {
                if (tasks.isEmpty()) {
                    return OnDemandThread.NOTHING_DUE;
                }
                next = tasks.first();
                long leftNs = next.dueNs() - System.nanoTime();
                if (leftNs > 0) {
                    return leftNs;
                }
                tasks.remove(next);
            }
            runLogging(next);
        }
    }

    private void runLogging(Task task) {
        ClassLoader earlier = Threads.swapContextLoader(task.loader());
        try {
            task.action().run();
        } catch (RuntimeException | Error e) {
            Log.warn("A task on " + name + " threw", e);
        } finally {
            Threads.swapContextLoader(earlier);
            // One task's interrupt is not for the next.
            Thread.interrupted();
        }
    }
}

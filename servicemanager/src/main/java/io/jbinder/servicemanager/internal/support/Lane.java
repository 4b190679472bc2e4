package io.jbinder.servicemanager.internal.support;

import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.jvm.Threads;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs tasks one at a time, on a daemon thread that exists only while there are some. Once closed, it drops them. */
public final class Lane {
    private static final int LINGER_SECONDS = 5;

    private final String name;
    private final ScheduledThreadPoolExecutor executor;

    public Lane(String name) {
        this.name = "binder:" + name;
        executor = new ScheduledThreadPoolExecutor(
                1, task -> Threads.newDaemon("binder:" + name, task), new ThreadPoolExecutor.DiscardPolicy());
        executor.setKeepAliveTime(LINGER_SECONDS, TimeUnit.SECONDS);
        executor.allowCoreThreadTimeOut(true);
        executor.setRemoveOnCancelPolicy(true);
        executor.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    }

    /** A lane that closes with the process. */
    public static Lane of(ProcessSeam process, String name) {
        Lane lane = new Lane(name);
        process.whenClosed(lane::close);
        return lane;
    }

    public void run(Runnable task) {
        executor.execute(logging(task));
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
    public Runnable after(Duration delay, Runnable task) {
        Future<?> scheduled = executor.schedule(logging(task), delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> scheduled.cancel(false);
    }

    public void close() {
        executor.shutdown();
    }

    /** A task has the context class loader of the thread that gave it. */
    private Runnable logging(Runnable task) {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        return () -> {
            ClassLoader earlier = Threads.swapContextLoader(loader);
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                Log.warn("A task on " + name + " threw", e);
            } finally {
                Threads.swapContextLoader(earlier);
            }
        };
    }
}

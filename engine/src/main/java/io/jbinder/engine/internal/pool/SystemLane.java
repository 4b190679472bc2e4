package io.jbinder.engine.internal.pool;

import io.jbinder.engine.internal.support.Self;
import io.jbinder.engine.internal.support.Threads;
import io.jbinder.engine.internal.thread.BinderThread;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The thread that runs a process's {@link SystemWork}. It exists only while there is some. */
final class SystemLane {
    private static final int LINGER_SECONDS = 5;

    private final ThreadPoolExecutor executor = new ThreadPoolExecutor(
            0,
            1,
            LINGER_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> Threads.newDaemon("binder:" + Self.PID + "_system", task));

    void submit(Work work) {
        try {
            executor.execute(() -> {
                if (executor.isShutdown()) {
                    work.discard();
                } else {
                    Work.runSafely(work, BinderThread.current());
                }
            });
        } catch (RejectedExecutionException closed) {
            work.discard();
        }
    }

    void close() {
        executor.shutdown();
    }
}

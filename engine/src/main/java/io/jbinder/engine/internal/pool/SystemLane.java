package io.jbinder.engine.internal.pool;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.platform.internal.os.Self;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The thread that runs a process's {@link SystemObject}. It exists only while there is some. Senders take turns, so
 * that one with many calls open delays another by one call.
 */
final class SystemLane {
    private static final int LINGER_SECONDS = 5;

    private final ThreadPoolExecutor executor = new ThreadPoolExecutor(
            0,
            1,
            LINGER_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> Threads.newDaemon("binder:" + Self.PID + "_system", task));

    /** In the order of their turns. Guarded by this. */
    private final Map<Object, Queue<Work>> bySender = new LinkedHashMap<>();

    void submit(Work work) {
        synchronized (this) {
            bySender.computeIfAbsent(work.sender(), first -> new ArrayDeque<>()).add(work);
        }
        try {
            executor.execute(this::runNext);
        } catch (RejectedExecutionException closed) {
            take().discard();
        }
    }

    void close() {
        executor.shutdown();
    }

    private void runNext() {
        Work work = take();
        if (executor.isShutdown()) {
            work.discard();
        } else {
            Work.runSafely(work, BinderThread.current());
        }
    }

    /** Called once for each submit. */
    private synchronized Work take() {
        Object sender = bySender.keySet().iterator().next();
        Queue<Work> queue = Objects.requireNonNull(bySender.remove(sender));
        Work work = queue.remove();
        if (!queue.isEmpty()) {
            bySender.put(sender, queue);
        }
        return work;
    }
}

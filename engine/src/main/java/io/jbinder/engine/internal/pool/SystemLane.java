package io.jbinder.engine.internal.pool;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.calls.thread.WorkQueue;
import io.jbinder.platform.internal.jvm.OnDemandThread;
import io.jbinder.platform.internal.os.Self;

/** The thread that runs a process's {@link SystemObject}s, one call at a time. It exists only while there are some. */
final class SystemLane {
    private final WorkQueue queue = new WorkQueue();
    private final OnDemandThread thread = new OnDemandThread("binder:" + Self.PID + "_system", this::runAll);
    private volatile boolean running;

    void submit(Work work) {
        if (queue.offer(work)) {
            thread.wake();
        } else {
            work.discard();
        }
    }

    boolean isIdle() {
        return !queue.hasWork() && !running;
    }

    void close() {
        queue.close();
        thread.close();
    }

    private long runAll() {
        BinderThread current = BinderThread.current();
        running = true;
        for (Work work = queue.poll(); work != null; work = queue.poll()) {
            Work.runSafely(work, current);
        }
        running = false;
        return OnDemandThread.NOTHING_DUE;
    }
}

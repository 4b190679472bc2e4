package io.jbinder.engine.internal.pool;

import io.jbinder.engine.internal.calls.thread.Work;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The work of a process that no thread has taken yet, first in, first out. */
final class WorkQueue {
    private final Deque<Work> queue = new ArrayDeque<>();
    private volatile int size;
    private boolean closed;

    int size() {
        return size;
    }

    boolean hasWork() {
        return size != 0;
    }

    /** False once closed. */
    synchronized boolean offer(Work work) {
        if (!closed) {
            queue.add(work);
            size = queue.size();
        }
        return !closed;
    }

    @Nullable
    Work poll() {
        if (size == 0) {
            return null;
        }
        synchronized (this) {
            Work work = queue.poll();
            size = queue.size();
            return work;
        }
    }

    void close() {
        synchronized (this) {
            closed = true;
        }
        for (Work work = poll(); work != null; work = poll()) {
            work.discard();
        }
    }
}

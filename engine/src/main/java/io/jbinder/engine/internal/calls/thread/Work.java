package io.jbinder.engine.internal.calls.thread;

import io.jbinder.platform.internal.jvm.Log;
import org.jspecify.annotations.Nullable;

/** Something for a serving thread to do. */
public interface Work {
    String FAILED = "A serving thread met an error, and carries on";

    void run(BinderThread thread);

    /** Whether this is for the library's own thread rather than the pool; see {@link SystemObject}. */
    boolean isSystem();

    /** Its sender's share of the queue that it is for; null for a notice, which waits behind no call. */
    default WorkQueue.@Nullable Share share() {
        return null;
    }

    /** Work that must not be lost for want of memory keeps its own. */
    default WorkQueue.Ticket ticket() {
        return new WorkQueue.Ticket(this);
    }

    /** What it is running, for the report of a stuck pool. Any thread may ask, and may get a stale answer. */
    default String describe() {
        return "a death notice";
    }

    /** Changes whenever work that consists of many calls begins another. It may be stale too. */
    default long progress() {
        return 0;
    }

    /** The channel that this came from, unless the watch has it already. More may follow on it. */
    default @Nullable Source unwatchedSource() {
        return null;
    }

    /** Called in place of {@link #run} once the process has closed. */
    void discard();

    /** Runs it, and outlives whatever it throws. */
    static void runSafely(Work work, BinderThread thread) {
        try {
            work.run(thread);
        } catch (RuntimeException | Error e) {
            Log.warn(FAILED, e);
        }
    }
}

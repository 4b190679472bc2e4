package io.jbinder.engine.internal.calls.thread;

import io.jbinder.platform.internal.jvm.Log;
import org.jspecify.annotations.Nullable;

/** Something for a serving thread to do. */
public interface Work {
    void run(BinderThread thread);

    /** Whether this is for the library's own thread rather than the pool; see {@link SystemObject}. */
    boolean isSystem();

    /** Who takes turns with others on that thread. By default, all work of one class. */
    default Object sender() {
        return getClass();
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
            Log.warn("A serving thread met an error, and carries on", e);
        }
    }
}

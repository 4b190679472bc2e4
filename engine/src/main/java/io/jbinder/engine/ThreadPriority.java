package io.jbinder.engine;

import io.jbinder.engine.internal.calls.thread.BinderThread;

/**
 * The calling thread's Linux nice value, which its handlers inherit; the thread methods of Android's {@code Process}.
 * A value that is set from outside, with {@code renice}, is noticed within 1,024 calls. In a JVM that
 * has no process in a directory, it may take a second longer.
 */
public final class ThreadPriority {
    private ThreadPriority() {}

    /** From -20, the most urgent, to 19. Always 0 on a virtual thread and on other systems. */
    public static int getThreadPriority() {
        return BinderThread.current().priority().refresh();
    }

    /**
     * Sets the nice value. Does nothing on a virtual thread and on other systems.
     *
     * @throws SecurityException if the thread may not be raised that far, or {@code jbinder.setPriority} is false
     */
    public static void setThreadPriority(int nice) {
        BinderThread.current().priority().set(nice);
    }
}

package io.jbinder.platform.internal.jvm;

import io.jbinder.platform.internal.os.Cores;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.time.Duration;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The library's own threads. None of them keeps a JVM alive. */
public final class Threads {

    /** Ample for a thread that only has to wake up and return. */
    static final Duration TIME_TO_END = Duration.ofMillis(100);

    /** A thread cannot enter or remove itself: it is alive before its first statement, and after its last. */
    private static final Set<Thread> MADE = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    private Threads() {}

    /**
     * Which thread happens to start it makes no difference: it inherits no thread-locals, context class loader or
     * pinning to a core. Nor does it inherit the access context, which would keep its starter's classes loaded.
     */
    public static Thread newDaemon(String name, Runnable task) {
        return newDaemon(name, task, true);
    }

    /**
     * The same, for a starter that may know that it is not pinned. Without native code, finding out means reading the
     * kernel's files, which takes as long as starting the thread.
     */
    @SuppressWarnings("removal")
    public static Thread newDaemon(String name, Runnable task, boolean mayBePinned) {
        Runnable unpinned = () -> {
            if (mayBePinned) {
                unpin();
            }
            task.run();
        };
        Thread thread = AccessController.doPrivileged(
                (PrivilegedAction<Thread>) () -> new Thread(null, unpinned, name, 0, false));
        thread.setDaemon(true);
        thread.setContextClassLoader(Threads.class.getClassLoader());
        MADE.add(thread);
        return thread;
    }

    /** Gives the calling thread this context class loader, and returns the one before. */
    public static @Nullable ClassLoader swapContextLoader(@Nullable ClassLoader loader) {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        if (before != loader) {
            try {
                thread.setContextClassLoader(loader);
            } catch (SecurityException refused) {
                // Some of the JDK's own threads allow no change.
            }
        }
        return before;
    }

    public static void startDaemon(String name, Runnable task) {
        newDaemon(name, task).start();
    }

    /** Waits for the thread to end, unless it is the caller. An interrupt is kept for later. */
    public static void join(Thread thread) {
        joinUntil(thread, Deadlines.NONE);
    }

    /**
     * Gives threads that were told to end a moment to do so, since a container looks for them as soon as its
     * application has stopped. One that is still in the user's code is left to finish.
     */
    public static void letIdleOnesEnd() {
        long deadline = Deadlines.after(TIME_TO_END);
        for (Thread thread : MADE.toArray(new Thread[0])) {
            joinUntil(thread, deadline);
        }
    }

    private static void unpin() {
        try {
            Cores.unpin();
        } catch (OutOfMemoryError e) {
            // Somebody counts on the task, which can do without.
        }
    }

    private static void joinUntil(Thread thread, long deadline) {
        boolean interrupted = false;
        while (thread != Thread.currentThread() && thread.isAlive() && Deadlines.nanosLeft(deadline) > 0) {
            try {
                TimeUnit.NANOSECONDS.timedJoin(thread, Deadlines.nanosLeft(deadline));
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}

package io.jbinder.platform.internal.jvm;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import org.jspecify.annotations.Nullable;

/** The one thread that runs {@link Cleanups}. It exists only while something that has a {@code close()} is open. */
public final class Reaper {
    static final ReferenceQueue<Object> COLLECTED = new ReferenceQueue<>();

    private static volatile @Nullable Thread thread;
    private static int users;

    private Reaper() {}

    public static synchronized void retain() {
        if (users == 0) {
            Thread started = Threads.newDaemon("binder:reaper", Reaper::reap);
            thread = started;
            try {
                started.start();
            } catch (OutOfMemoryError noThread) {
                thread = null;
                throw noThread;
            }
        }
        users++;
    }

    /** The last user waits for the thread to end. Call it with no lock held. */
    public static void release() {
        Thread ending;
        synchronized (Reaper.class) {
            ending = thread;
            if (--users > 0 || ending == null) {
                return;
            }
            thread = null;
        }
        if (ending != Thread.currentThread()) {
            ending.interrupt();
            Threads.join(ending);
        }
    }

    /** Runs what is due on the calling thread, unless there is a thread for that. */
    public static void catchUp() {
        while (thread == null && run(COLLECTED.poll())) {
            // Until none is left.
        }
    }

    private static void reap() {
        while (thread == Thread.currentThread()) {
            try {
                run(COLLECTED.remove());
            } catch (InterruptedException maybeDismissed) {
                // The condition tells a release from a stranger's interrupt.
            }
        }
    }

    private static boolean run(@Nullable Reference<?> due) {
        try {
            if (due instanceof Runnable cleanup) {
                cleanup.run();
            }
        } catch (RuntimeException | Error e) {
            Log.warn("Cleaning up after a collected object failed", e);
        }
        return due != null;
    }
}

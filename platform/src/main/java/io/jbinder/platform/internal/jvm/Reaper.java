package io.jbinder.platform.internal.jvm;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that runs {@link Cleanups} and {@link Chore}s. It exists only while something that has a {@code
 * close()} is open.
 */
public final class Reaper {
    static final ReferenceQueue<Object> COLLECTED = new ReferenceQueue<>();

    /** How often it looks for chores while it has no memory for a bell. */
    private static final long LOOK_AROUND_NS = 20_000_000;

    private static final String FAILED = "Cleaning up after a collected object failed";

    /** Enqueued to end the thread's wait, which takes no memory. It rings only once. */
    private static volatile @Nullable Reference<?> bell;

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
            // Not the bell, which a successor could take from the queue.
            ending.interrupt();
            Threads.join(ending);
        }
    }

    /** Whether this is its thread, on which no code of the user's may run: every chore would wait for it. */
    public static boolean isCurrent() {
        return thread == Thread.currentThread();
    }

    /** Runs what is due on the calling thread, unless there is a thread for that. */
    public static void catchUp() {
        while (thread == null && Headroom.hasRoomToBegin() && run(COLLECTED.poll())) {
            ringAfresh();
        }
    }

    static void wake() {
        Reference<?> current = bell;
        if (current != null) {
            current.enqueue();
        }
    }

    private static void reap() {
        Reference<?> own = null;
        while (thread == Thread.currentThread()) {
            try {
                // Before the look at the chores, so that one which it misses rings this bell.
                own = own != null && bell == own ? own : hangBell();
                long waitNs = Math.min(Chore.runNext(), own == null ? LOOK_AROUND_NS : Long.MAX_VALUE);
                own = reapFor(waitNs) ? null : own;
            } catch (InterruptedException | OutOfMemoryError interrupted) {
                // Only release ends this thread.
            }
        }
        ringAfresh();
    }

    private static @Nullable Reference<?> hangBell() {
        try {
            Reference<?> hung = new WeakReference<>(null, COLLECTED);
            bell = hung;
            return hung;
        } catch (OutOfMemoryError e) {
            return null;
        }
    }

    /** For a thread that may have taken the bell of a new one out of the queue. */
    private static void ringAfresh() {
        if (thread != null) {
            new WeakReference<>(null, COLLECTED).enqueue();
        }
    }

    /** Waits for one thing to be due, and runs it. Returns whether it was a bell. */
    private static boolean reapFor(long waitNs) throws InterruptedException {

        Reference<?> due = waitNs == 0
                ? COLLECTED.poll()
                : COLLECTED.remove(waitNs == Long.MAX_VALUE ? 0 : waitNs / 1_000_000 + 1);
        run(due);
        return due != null && !(due instanceof Runnable);
    }

    private static boolean run(@Nullable Reference<?> due) {
        try {
            if (due instanceof Runnable cleanup) {
                cleanup.run();
            }
        } catch (RuntimeException | Error e) {
            Log.warn(FAILED, e);
        }
        return due != null;
    }
}

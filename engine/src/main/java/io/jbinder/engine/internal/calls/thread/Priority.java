package io.jbinder.engine.internal.calls.thread;

import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Nice;

/** One thread's nice value, remembered so that a call between equals costs no system call. */
public final class Priority {
    private static final int MOST_URGENT = -20;
    private static final int LEAST_URGENT = 19;
    private static final int REFRESH_INTERVAL = 1024;

    /** Without native code the value comes from a file, which takes as long as many calls. */
    private static final long FILE_INTERVAL_NS = 1_000_000_000;

    private static final int UNKNOWN = Integer.MIN_VALUE;

    /**
     * How far this JVM may raise a thread: privilege and RLIMIT_NICE decide, and trying is the one sure way to know.
     */
    private static volatile int ceiling = UNKNOWN;

    private static final class Probe implements Runnable {
        private int nice = MOST_URGENT;

        static int mostUrgentAllowed() {
            Probe probe = new Probe();
            Thread thread = Threads.newDaemon("binder:priority-probe", probe);
            thread.start();
            Threads.join(thread);
            return probe.nice;
        }

        @Override
        public void run() {
            Nice.set(LEAST_URGENT);
            while (nice < LEAST_URGENT && !Nice.set(nice)) {
                nice++;
            }
        }
    }

    private final boolean adjustable;
    private int nice;
    private int uses;
    private long lastFileReadNs = System.nanoTime();

    /** It takes the thread to be at this value until it is refreshed. */
    Priority(boolean virtual, int nice) {
        adjustable = !virtual && Linux.isAvailable();
        this.nice = nice;
    }

    public static int checkRange(int nice) {
        if (nice < MOST_URGENT || nice > LEAST_URGENT) {
            throw new IllegalArgumentException("A nice value is from -20 to 19, not " + nice);
        }
        return nice;
    }

    public int nice() {
        return nice;
    }

    public int refresh() {
        nice = adjustable ? Nice.get() : 0;
        return nice;
    }

    /** As {@link #refresh}, unless that is slow and was done lately. */
    public int refreshCheaply() {
        if (adjustable && !Nice.isQuickToGet()) {
            long now = System.nanoTime();
            if (now - lastFileReadNs < FILE_INTERVAL_NS) {
                return nice;
            }
            lastFileReadNs = now;
        }
        return refresh();
    }

    /** The value for an outgoing call. It is read afresh now and then, and whenever the call is slow anyway. */
    public int forCall(boolean slowAnyway) {
        return slowAnyway || ++uses % REFRESH_INTERVAL == 0 ? refreshCheaply() : nice;
    }

    public void set(int wanted) {
        checkRange(wanted);
        if (adjustable) {
            Nice.requireSettable();
        }
        if (adjustable && !Nice.set(wanted)) {
            throw new SecurityException("This thread may not be raised to nice " + wanted
                    + ": it needs CAP_SYS_NICE or a higher RLIMIT_NICE");
        }
        refresh();
    }

    /** Moves as near to the value as the thread can go and still come back from. */
    public void moveToward(int wanted) {
        if (wanted != nice && adjustable) {
            move(Math.min(wanted, LEAST_URGENT));
        }
    }

    private void move(int wanted) {
        if (!Nice.isSettable()) {
            return;
        }
        if (ceiling == UNKNOWN) {
            try {
                ceiling = Probe.mostUrgentAllowed();
            } catch (OutOfMemoryError noThread) {
                return;
            }
        }
        // A thread above the ceiling can go no higher, and could not come back from lower.
        int target = Math.max(wanted, ceiling);
        if (nice >= ceiling && target != nice && Nice.set(target)) {
            nice = target;
        }
    }
}

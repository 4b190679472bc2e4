package io.jbinder.engine.internal.thread;

import io.jbinder.engine.internal.support.Threads;
import io.jbinder.parcel.internal.os.Linux;

/** One thread's nice value, remembered so that a call between equals costs no system call. */
public final class Priority {
    private static final int MOST_URGENT = -20;
    private static final int LEAST_URGENT = 19;
    private static final int REFRESH_INTERVAL = 1024;

    /**
     * How far this JVM may raise a thread: privilege and RLIMIT_NICE decide, and trying is the one sure way to know.
     */
    private static final class Ceiling {
        static final int NICE = Probe.mostUrgentAllowed();
    }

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
            Linux.setNice(LEAST_URGENT);
            while (nice < LEAST_URGENT && !Linux.setNice(nice)) {
                nice++;
            }
        }
    }

    private final boolean adjustable;
    private int nice;
    private int uses;

    Priority(boolean virtual) {
        adjustable = !virtual && Linux.isAvailable();
        refresh();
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
        nice = adjustable ? Linux.nice() : 0;
        return nice;
    }

    /** The value for an outgoing call. It is read afresh now and then, and whenever the call is slow anyway. */
    public int forCall(boolean slowAnyway) {
        return slowAnyway || ++uses % REFRESH_INTERVAL == 0 ? refresh() : nice;
    }

    public void set(int wanted) {
        checkRange(wanted);
        if (adjustable && !Linux.setNice(wanted)) {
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
        // A thread above the ceiling can go no higher, and could not come back from lower.
        int target = Math.max(wanted, Ceiling.NICE);
        if (nice >= Ceiling.NICE && target != nice && Linux.setNice(target)) {
            nice = target;
        }
    }
}

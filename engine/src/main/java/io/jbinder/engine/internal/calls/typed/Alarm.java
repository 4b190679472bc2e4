package io.jbinder.engine.internal.calls.typed;

import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.jvm.Threads;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Ends a future when its time has come. No thread waits for that: the reaper keeps the time, and starts a thread for
 * the alarms that are due, since they run the user's code. The pool would not do, as its threads may be what waits.
 */
final class Alarm implements Comparable<Alarm> {
    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final long RELIEF_NS = 5 * NANOS_PER_MILLI;
    private static final Chore CLOCK = new Chore(Alarm::ringThoseDue);

    // Guarded by the class.
    private static final NavigableSet<Alarm> SET = new TreeSet<>();
    private static long created;
    private static long clockDue = Deadlines.NONE;

    private final long deadline;
    private final long number;
    private final @Nullable ClassLoader contextLoader;
    private final Runnable action;

    private Alarm(long deadline, long number, @Nullable ClassLoader contextLoader, Runnable action) {
        this.deadline = deadline;
        this.number = number;
        this.contextLoader = contextLoader;
        this.action = action;
    }

    static synchronized Alarm set(long deadline, @Nullable ClassLoader contextLoader, Runnable action) {
        Alarm alarm = new Alarm(deadline, created++, contextLoader, action);
        SET.add(alarm);
        // Calls with one timeout come in the order of their deadlines, and so seldom wake the reaper.
        if (clockDue == Deadlines.NONE || deadline - clockDue < 0) {
            windUp(deadline);
        }
        return alarm;
    }

    void cancel() {
        synchronized (Alarm.class) {
            SET.remove(this);
        }
    }

    @Override
    public int compareTo(Alarm other) {
        return deadline != other.deadline ? Long.signum(deadline - other.deadline) : Long.compare(number, other.number);
    }

    /** It can be tried again, if there is no memory for the thread. */
    private static synchronized void ringThoseDue() {
        clockDue = Deadlines.NONE;
        if (isAnyDue()) {
            Threads.startDaemon("binder:future", Alarm::ringWhileDue);
            // An alarm's action may block, and the others must not wait for that.
            windUp(Deadlines.afterNanos(RELIEF_NS));
        } else if (!SET.isEmpty()) {
            windUp(SET.first().deadline);
        }
    }

    private static void ringWhileDue() {
        for (Alarm alarm = takeDue(); alarm != null; alarm = takeDue()) {
            alarm.ring();
        }
    }

    private static synchronized @Nullable Alarm takeDue() {
        return isAnyDue() ? SET.pollFirst() : null;
    }

    private static boolean isAnyDue() {
        return !SET.isEmpty() && Deadlines.nanosLeft(SET.first().deadline) <= 0;
    }

    private static void windUp(long deadline) {
        clockDue = deadline;
        CLOCK.cancel();
        CLOCK.runAfter(Math.max(0, Deadlines.nanosLeft(deadline) + NANOS_PER_MILLI - 1) / NANOS_PER_MILLI);
    }

    private void ring() {
        Threads.swapContextLoader(contextLoader);
        try {
            action.run();
        } catch (RuntimeException | Error e) {
            Log.warn("Ending a future failed", e);
        }
    }
}

package io.jbinder.engine.internal.pool;

import io.jbinder.engine.internal.calls.thread.WorkQueue;
import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.platform.internal.jvm.Log;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/** Reports a pool whose threads are all stuck, while they are. It looks only once no thread has been free. */
final class Stalls {
    private static final long LOOK_MS = 1_000;
    private static final int LOOKS_UNTIL_REPORT = 2;
    private static final int LOOKS_BETWEEN_REPORTS = 60;
    private static final int MAX_PLACES = 16;

    private final Collection<Looper> loopers;
    private final BooleanSupplier saturated;
    private final WorkQueue queue;
    private final Chore look = new Chore(this::look);
    private volatile boolean looking;
    private volatile boolean closed;

    // For the chore only.
    private long lastProgress = -1;
    private int looksWithoutProgress;

    Stalls(Collection<Looper> loopers, BooleanSupplier saturated, WorkQueue queue) {
        this.loopers = loopers;
        this.saturated = saturated;
        this.queue = queue;
    }

    /** The last free thread has taken work. */
    void onSaturated() {
        if (!looking) {
            looking = true;
            lookAfter(0);
        }
    }

    void close() {
        closed = true;
        look.cancel();
    }

    private void look() {
        long progress = 0;
        for (Looper looper : loopers) {
            progress += looper.progress();
        }
        boolean moved = progress != lastProgress;
        lastProgress = progress;
        looksWithoutProgress = moved ? 0 : looksWithoutProgress + 1;
        if (!moved) {
            // In this order: a thread that saturates the pool later finds nobody looking.
            looking = false;
            if (!saturated.getAsBoolean()) {
                return;
            }
            looking = true;
        }
        if (looksWithoutProgress % LOOKS_BETWEEN_REPORTS == LOOKS_UNTIL_REPORT) {
            report();
        }
        lookAfter(LOOK_MS);
    }

    private void lookAfter(long delayMs) {
        look.runAfter(delayMs);
        if (closed) {
            look.cancel();
        }
    }

    private void report() {
        Map<String, Integer> places = new TreeMap<>();
        for (Looper looper : loopers) {
            places.merge(looper.describe() + ", at " + usersFrame(looper.thread), 1, Integer::sum);
        }
        StringBuilder text = new StringBuilder(
                "The thread pool is stuck: none of its " + loopers.size() + " threads has finished a call for "
                        + looksWithoutProgress * LOOK_MS / 1000 + " s, and " + queue.size() + " more wait.");
        places.entrySet().stream()
                .limit(MAX_PLACES)
                .forEach(place -> text.append("\n  ")
                        .append(place.getValue())
                        .append(" in ")
                        .append(place.getKey()));
        Log.warn(text.toString());
    }

    /** The innermost that is not the JDK's or the engine's, which says where in the handler the thread waits. */
    private static String usersFrame(Thread thread) {
        for (StackTraceElement frame : thread.getStackTrace()) {
            String module = frame.getModuleName();
            boolean jdk = module != null && (module.startsWith("java.") || module.startsWith("jdk."));
            if (!jdk && !frame.getClassName().matches("io\\.jbinder\\.(engine|parcel|platform)\\..*")) {
                return frame.toString();
            }
        }
        return "no line of the application's";
    }
}

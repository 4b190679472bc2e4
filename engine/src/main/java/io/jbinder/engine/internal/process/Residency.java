package io.jbinder.engine.internal.process;

import io.jbinder.engine.internal.journal.Flight;
import io.jbinder.platform.internal.jvm.Reaper;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.platform.internal.vendor.Chronicle;

/** What the library has in a JVM only while some process is open there. */
final class Residency {
    private static boolean initialised;
    private static int processes;
    private static Runnable stopWatchingRecordings = () -> {};

    private Residency() {}

    static synchronized void enter() {
        if (!initialised) {
            Initialisers.runAll();
            initialised = true;
        }
        Chronicle.startSoon();
        Reaper.retain();
        if (processes++ == 0) {
            stopWatchingRecordings = Flight.watchRecordings();
        }
    }

    /** Call it with no lock held. */
    static void leave() {
        boolean last;
        synchronized (Residency.class) {
            last = --processes == 0;
            if (last) {
                stopWatchingRecordings.run();
            }
        }
        Reaper.release();
        if (last) {
            Chronicle.settle();
            Threads.letIdleOnesEnd();
            resumeIfEnteredMeanwhile();
        }
    }

    private static synchronized void resumeIfEnteredMeanwhile() {
        if (processes > 0) {
            Chronicle.startSoon();
        }
    }
}

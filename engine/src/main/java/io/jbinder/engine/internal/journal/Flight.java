package io.jbinder.engine.internal.journal;

import org.jspecify.annotations.Nullable;

/** The gate before {@link FlightEvents}: with no recording, an event costs one read, and JFR may be absent. */
public final class Flight {
    private static volatile boolean recording;

    private Flight() {}

    /** Follows the JVM's recordings, until the result is run. The JDK holds on to the library meanwhile. */
    public static Runnable watchRecordings() {
        return ModuleLayer.boot().findModule("jdk.jfr").isPresent() ? FlightEvents.watchRecordings() : () -> {};
    }

    public static boolean isRecording() {
        return recording;
    }

    public static @Nullable Object beginCall() {
        return recording ? FlightEvents.begin(false) : null;
    }

    public static @Nullable Object beginServe() {
        return recording ? FlightEvents.begin(true) : null;
    }

    public static void end(@Nullable Object event, int peerPid, long node, int code, int flags, int size) {
        if (event != null) {
            FlightEvents.end(event, peerPid, node, code, flags, size);
        }
    }

    public static void spawned(String threadName, int threadsBefore) {
        if (recording) {
            FlightEvents.spawned(threadName, threadsBefore);
        }
    }

    static void setRecording(boolean running) {
        recording = running;
    }
}

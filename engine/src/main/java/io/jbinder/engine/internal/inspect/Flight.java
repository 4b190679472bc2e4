package io.jbinder.engine.internal.inspect;

import io.jbinder.engine.internal.process.Peer;
import org.jspecify.annotations.Nullable;

/** The gate before {@link FlightEvents}: with no recording, an event costs one read, and JFR may be absent. */
public final class Flight {
    private static volatile boolean recording;

    static {
        if (ModuleLayer.boot().findModule("jdk.jfr").isPresent()) {
            FlightEvents.watchRecordings();
        }
    }

    private Flight() {}

    public static boolean isRecording() {
        return recording;
    }

    public static @Nullable Object beginCall() {
        return recording ? FlightEvents.begin(false) : null;
    }

    public static @Nullable Object beginServe() {
        return recording ? FlightEvents.begin(true) : null;
    }

    public static void end(@Nullable Object event, Peer peer, long node, int code, int flags, int size) {
        if (event != null) {
            FlightEvents.end(event, peer.credentials().pid(), node, code, flags, size);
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

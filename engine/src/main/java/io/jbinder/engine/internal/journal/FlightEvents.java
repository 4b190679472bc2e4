package io.jbinder.engine.internal.journal;

import io.jbinder.parcel.IBinder;
import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.FlightRecorderListener;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Recording;
import jdk.jfr.RecordingState;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;

/** The JFR events. Calls have a threshold by default, or a continuous recording would take millions a second. */
final class FlightEvents {
    @Category("JBinder")
    @Threshold("1 ms")
    abstract static class TransactionEvent extends Event {
        @Label("Peer pid")
        int peerPid;

        @Label("Node")
        long node;

        @Label("Code")
        int code;

        @Label("Oneway")
        boolean oneway;

        @Label("Request size")
        @DataAmount
        int size;
    }

    @Name("jbinder.Call")
    @Label("Binder call")
    static final class CallEvent extends TransactionEvent {}

    @Name("jbinder.Serve")
    @Label("Binder handler")
    @StackTrace(false)
    static final class ServeEvent extends TransactionEvent {}

    @Name("jbinder.Spawn")
    @Label("Binder thread spawned")
    @Category("JBinder")
    @StackTrace(false)
    static final class SpawnEvent extends Event {
        @Label("New thread")
        String threadName = "";

        @Label("Threads before")
        int threadsBefore;
    }

    private FlightEvents() {}

    static Runnable watchRecordings() {
        FlightRecorderListener listener = new FlightRecorderListener() {
            @Override
            public void recorderInitialized(FlightRecorder recorder) {
                update(recorder);
            }

            @Override
            public void recordingStateChanged(Recording changed) {
                update(FlightRecorder.getFlightRecorder());
            }
        };
        FlightRecorder.addListener(listener);
        return () -> {
            FlightRecorder.removeListener(listener);
            Flight.setRecording(false);
        };
    }

    static Object begin(boolean served) {
        TransactionEvent event = served ? new ServeEvent() : new CallEvent();
        event.begin();
        return event;
    }

    static void end(Object begun, int peerPid, long node, int code, int flags, int size) {
        TransactionEvent event = (TransactionEvent) begun;
        event.peerPid = peerPid;
        event.node = node;
        event.code = code;
        event.oneway = (flags & IBinder.FLAG_ONEWAY) != 0;
        event.size = size;
        event.commit();
    }

    static void spawned(String threadName, int threadsBefore) {
        SpawnEvent event = new SpawnEvent();
        event.threadName = threadName;
        event.threadsBefore = threadsBefore;
        event.commit();
    }

    private static void update(FlightRecorder recorder) {
        Flight.setRecording(
                recorder.getRecordings().stream().anyMatch(each -> each.getState() == RecordingState.RUNNING));
    }
}

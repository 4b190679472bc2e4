package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Calls;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectionTest extends Conformance {
    @Test
    void aSnapshotShowsWhatAProcessHoldsAndHasDone() throws Exception {
        Actor server = world.server();
        IBinder service =
                server.share(stage -> binderOf((code, data, reply) -> stage.keep("held", data.readStrongBinder())));
        long sentBefore = world.me().snapshot().commands().get("BC_TRANSACTION");
        call(service, 7, data -> data.writeStrongBinder(new Binder("demo.IListener")));
        assertThatThrownBy(() -> call(service, 8, data -> data.setDataSize(5 * MIB)))
                .isInstanceOf(TransactionTooLargeException.class);
        service.pingBinder();

        ProcessSnapshot snapshot = world.me().snapshot();
        assertThat(snapshot.peers()).extracting(ProcessSnapshot.Peer::pid).contains(server.pid());
        assertThat(snapshot.nodes())
                .containsExactly(new ProcessSnapshot.Node(1, "demo.IListener", List.of(server.pid()), 0));
        assertThat(snapshot.references()).contains(new ProcessSnapshot.Reference(1, server.pid(), 1, true));
        assertThat(snapshot.commands())
                .containsEntry("BC_TRANSACTION", sentBefore + 2)
                .containsEntry("BR_REPLY", sentBefore + 2)
                .containsEntry("BC_ACQUIRE", 1L);
        assertThat(snapshot.recent())
                .extracting(ProcessSnapshot.Transaction::code)
                .endsWith(7, IBinder.PING_TRANSACTION);
        assertThat(snapshot.failed())
                .singleElement()
                .matches(call -> call.code() == 8
                        && call.size() == 5 * MIB
                        && call.failure().contains("TooLarge"));
    }

    @Test
    void flightRecordingsHaveCallsHandlersAndSpawns(@TempDir Path folder) throws Exception {
        BinderProcess server = world.driver().open();
        server.becomeContextManager(Calls.echo());
        server.startThreadPool();
        Path file = folder.resolve("calls.jfr");
        try (Recording recording = new Recording()) {
            recording.enable("jbinder.Call").withoutThreshold();
            recording.enable("jbinder.Serve").withoutThreshold();
            recording.start();
            call(world.me().getContextObject(), 42, data -> data.writeLong(1));
            recording.stop();
            recording.dump(file);
        }
        Map<String, RecordedEvent> events = RecordingFile.readAllEvents(file).stream()
                .collect(Collectors.toMap(event -> event.getEventType().getName(), event -> event, (a, b) -> a));
        assertThat(events.get("jbinder.Call").getInt("code")).isEqualTo(42);
        assertThat(events.get("jbinder.Serve").getInt("size")).isEqualTo(8);
        assertThat(events.get("jbinder.Spawn").getInt("threadsBefore")).isOne();
    }
}

package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.echo;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Stage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.agrona.concurrent.ringbuffer.RecordDescriptor;
import org.junit.jupiter.api.Test;

/** {@code kill -9} at the worst moments. */
class KillTest extends Faults {
    @Test
    void aServerKilledMidReplyFailsItsCallersAndIsMournedOnce() throws Exception {
        IBinder bystander = world.service(stage -> echo());
        Actor client = world.server();
        client.give("bystander", bystander);
        client.run(stage -> assertEchoes(stage.get("bystander")));
        Usage before = Usage.of(client);

        Actor server = world.server();
        client.give(
                "doomed",
                server.share(stage -> binderOf((code, data, reply) -> {
                    reply.writeView(MIB).fill(0, MIB / 2, (byte) 1);
                    stage.report("half written");
                    stage.waitAt("never");
                })));
        client.run(stage -> {
            for (String recipient : List.of("first", "second")) {
                stage.<IBinder>get("doomed").linkToDeath(() -> stage.report(recipient), 0);
            }
        });
        Future<?> calls = client.start(stage -> {
            together(3, () -> {
                assertDead(
                        () -> call(stage.get("doomed"), 1, data -> data.writeStrongBinder(new Binder())),
                        "it has ended");
                return null;
            });
            return null;
        });
        for (int i = 0; i < 3; i++) {
            server.nextEvent();
        }
        server.kill();

        Await.get(calls);
        assertThat(List.of(client.nextEvent(), client.nextEvent())).containsExactly("first", "second");
        client.run(stage -> assertEchoes(stage.get("bystander")));
        before.awaitIn(client);
        client.run(stage -> until(
                "the dead hold nothing",
                () -> stage.process().snapshot().nodes().isEmpty()));
        assertThat(client.ask(Stage::pendingEvents)).isEmpty();
    }

    @Test
    void clientsKilledMidStreamDeliverNoPartialMessageAndLeaveNothing() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> {
            AtomicInteger whole = stage.keep("whole", new AtomicInteger());
            return binderOf((code, data, reply) -> {
                try {
                    Stamped.write(reply, Stamped.read(data), code);
                    whole.incrementAndGet();
                } catch (AssertionError | RuntimeException torn) {
                    stage.report(torn.toString());
                }
            });
        });
        Stamped.exchange(service, 1, 8, 8);
        Usage before = Usage.of(server);

        for (int round = 0; round < 3; round++) {
            Actor client = world.actor();
            client.give("service", service);
            for (int size : new int[] {900, 50 * KIB, MIB}) {
                client.start(stage -> sendForEver(stage.get("service"), size));
            }
            server.run(stage -> {
                AtomicInteger whole = stage.get("whole");
                int enough = whole.get() + 2000;
                until("the stream flows", () -> whole.get() > enough);
            });
            client.kill();
            Stamped.exchange(service, round, MIB, MIB);
        }

        before.awaitIn(server);
        assertThat(server.ask(Stage::pendingEvents)).isEmpty();
        server.run(stage -> until("their objects are let go", () -> referencesHeld(stage.process()) == 0));
        try (Stream<Path> files = Files.list(world.directory())) {
            List<Path> sockets =
                    files.filter(file -> file.toString().endsWith(".sock")).toList();
            until(
                    "their sockets are swept",
                    () -> sockets.stream().filter(Files::exists).count() == 3);
        }
    }

    @Test
    void whatWasCommittedBeforeADeathArrivesAndWhatWasHalfWrittenDoesNot() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> binderOf((code, data, reply) -> stage.report(code)));
        call(service, 1);
        Usage before = Usage.of(server);

        try (BrokenPeer dying = BrokenPeer.holding(world.directory(), service)) {
            dying.call(dying.oneway(2));
            long record = dying.nextRecord();
            dying.oneway(3).write(record + RecordDescriptor.HEADER_LENGTH);
            Memory.putInt(record + Integer.BYTES, Command.TRANSACTION.typeId());
            Memory.putInt(record, -(RecordDescriptor.HEADER_LENGTH + Header.SIZE));
            dying.callInSlot(0, dying.oneway(4));
        }

        before.awaitIn(server);
        assertThat(server.ask(Stage::pendingEvents)).containsExactly(1, 2);
        assertThat(server.warnings()).isEmpty();
    }

    @Test
    void whoeverTakesADeadProcessesNameGetsNoCallsThroughAProxyThatIsPassedOn() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> echo());
        long id = Wire.idOf(server);
        server.run(stage -> stage.process().close());
        until("the death is known", () -> !service.pingBinder());

        Listener usurper = new Listener(world.directory(), id);
        try (usurper) {
            Actor heir = world.actor(config -> config.withCallTimeout(Duration.ofSeconds(20)));
            heir.give("service", service);
            heir.run(stage -> assertDead(() -> call(stage.get("service"), 1), "no longer exists"));
        }
    }

    private static Object sendForEver(IBinder service, int size) throws Exception {
        for (int stamp = 0; ; stamp++) {
            int each = stamp;
            Stamped.exchange(service, each, size, size);
            oneway(service, 8, data -> {
                Stamped.write(data, each, size);
                data.writeStrongBinder(new Binder());
            });
        }
    }
}

package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.bytes;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.echo;
import static io.jbinder.tests.harness.Calls.echoed;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.JvmActor;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A process under SIGSTOP, as under a debugger or a long collection. */
class PauseTest extends Faults {
    private static final Duration PAUSE = Duration.ofSeconds(FULL ? 60 : 3);

    @Test
    void aStoppedServerIsNotTakenForDeadHoldsUpOnlyItsOwnCallersAndResumes() throws Exception {
        world.me().startThreadPool();
        JvmActor server = stoppable(config -> config);
        IBinder paused = server.share(stage -> echo());
        IBinder log = server.share(stage -> binderOf((code, data, reply) -> stage.report(code)));
        IBinder other = world.service(stage -> echo());
        Actor newcomer = world.actor();
        AtomicInteger deaths = new AtomicInteger();
        paused.linkToDeath(deaths::incrementAndGet, 0);
        assertEchoes(paused);
        assertThat(log.pingBinder()).isTrue();

        server.signal("STOP");
        long end = System.nanoTime() + PAUSE.toNanos();
        Future<byte[]> waiting = Await.inBackground(() -> echoed(paused, bytes(MIB)));
        newcomer.give("paused", paused);
        Future<byte[]> dialling = newcomer.start(stage -> echoed(stage.get("paused"), bytes(8)));
        for (int code = 1; code <= 100; code++) {
            oneway(log, code);
        }
        Deadline deadline = Deadline.after(Duration.ofMillis(100));
        try (deadline) {
            assertThatThrownBy(() -> call(paused, 1)).isInstanceOf(CallTimeoutException.class);
        }
        do {
            assertEchoes(other);
            Thread.sleep(20);
        } while (System.nanoTime() - end < 0);
        assertThat(waiting).isNotDone();
        assertThat(dialling).isNotDone();
        server.signal("CONT");

        assertThat(Await.get(waiting)).isEqualTo(bytes(MIB));
        assertThat(Await.get(dialling)).isEqualTo(bytes(8));
        for (int code = 1; code <= 100; code++) {
            assertThat(server.nextEvent()).isEqualTo(code);
        }
        assertEchoes(paused);
        assertThat(deaths).hasValue(0);
    }

    @Test
    void aStoppedClientHoldsNoThreadOfItsServer() throws Exception {
        Actor server = world.actor(config -> config.withMaxThreads(0));
        IBinder service = server.share(stage -> Stamped.service());
        JvmActor client = stoppable(config -> config);
        client.give("service", service);
        Future<?> calls = client.start(stage -> {
            together(5, () -> {
                Stamped.exchange(stage.get("service"), 7, 8, 3 * MIB);
                return null;
            });
            return null;
        });
        server.run(stage -> until(
                "all five are queued",
                () -> stage.process().snapshot().threads().queued() == 5));

        client.signal("STOP");
        server.withPool();
        Stamped.exchange(service, 1, MIB, 3 * MIB);
        server.run(stage ->
                until("four replies wait", () -> total(stage.process(), ProcessSnapshot.Peer::waiting) == 4));
        client.signal("CONT");

        Await.get(calls);
    }
}

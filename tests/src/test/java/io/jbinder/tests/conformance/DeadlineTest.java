package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static io.jbinder.tests.harness.Calls.within;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.CallInterruptedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Stage;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeadlineTest extends Conformance {
    private static final Duration SOON = Duration.ofMillis(20);

    @Test
    void aLateReplyIsFreedAndReachesNoOtherCall() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> binderOf((code, data, reply) -> {
            if (code > 1) {
                stage.waitAt("go");
            }
            reply.writeInt(code);
            reply.writeByteArray(new byte[code % 2 == 0 ? 0 : 50_000]);
            reply.writeStrongBinder(code % 3 == 0 ? new Binder() : null);
        }));
        call(service, 1);
        for (int code = 2; code < 42; code++) {
            int late = code;
            assertThatThrownBy(() -> within(
                            Duration.ofMillis(2),
                            () -> call(service, late, data -> data.setDataSize(late * 100), Parcel::readInt)))
                    .isInstanceOf(CallTimeoutException.class);
        }
        server.open("go");
        for (int round = 0; round < 200; round++) {
            assertThat(askInt(service, 1)).isEqualTo(1);
        }
        until("the requests are freed", () -> total(world.me(), ProcessSnapshot.Peer::buffersInUse) == 0);
        server.run(stage -> until(
                "the replies are freed",
                () -> total(stage.process(), ProcessSnapshot.Peer::buffersInUse) == 0
                        && stage.process().snapshot().nodes().size() == 1));
        assertThat(service.isBinderAlive()).isTrue();
    }

    @Test
    void theConfiguredTimeoutAppliesUnlessADeadlineIsSet() throws Exception {
        Actor server = world.server();
        server.run(stage -> stage.process().becomeContextManager((Binder) gated(stage)));
        BinderProcess hasty = world.driver().open(ProcessConfig.defaults().withCallTimeout(SOON));
        IBinder service = within(Await.WATCHDOG, hasty::getContextObject);
        Future<Integer> patient = Await.inBackground(() -> within(Await.WATCHDOG, () -> askInt(service, 1)));
        server.nextEvent();
        assertThatThrownBy(() -> askInt(service, 1)).isInstanceOf(CallTimeoutException.class);
        assertThatThrownBy(() -> within(SOON, () -> within(Duration.ofDays(1), () -> askInt(service, 1))))
                .isInstanceOf(CallTimeoutException.class);
        server.open("go");
        assertThat(Await.get(patient)).isOne();
    }

    @Test
    void waitsForAReplyAndForRoomCanBeInterruptedOrTimeOut() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(Conformance::gated);
        oneway(service, 1, data -> data.setDataSize(2 * MIB));
        Callable<Integer> needsRoom =
                () -> call(service, 2, IBinder.FLAG_ONEWAY, data -> data.writeStrongBinder(new Binder()), reply -> 0);
        for (Callable<Integer> blocked : List.<Callable<Integer>>of(needsRoom, () -> askInt(service, 1))) {
            assertThatThrownBy(() -> within(SOON, blocked)).isInstanceOf(CallTimeoutException.class);
            Thread caller = Thread.currentThread();
            Await.inBackground(() -> {
                until("the caller sleeps", () -> caller.getState() == Thread.State.WAITING);
                caller.interrupt();
                return 0;
            });
            assertThatThrownBy(blocked::call).isInstanceOf(CallInterruptedException.class);
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(world.me().snapshot().nodes())
                .as("objects of calls that were never sent")
                .isEmpty();
        server.open("go");
        oneway(service, 3);
        server.run(stage ->
                until("the next oneway call runs", () -> stage.pendingEvents().contains(3)));
        assertThat(server.ask(Stage::pendingEvents)).doesNotContain(2);
    }

    @Test
    void tenThousandVirtualThreadsWaitWithoutTheirCarriers() throws Exception {
        assumeTrue(Runtime.version().feature() >= 21, "virtual threads need JDK 21");
        Actor server = world.server();
        IBinder service = server.share(Conformance::gated);
        ExecutorService virtual = (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        List<Future<Integer>> calls = IntStream.range(0, 10_000)
                .mapToObj(i -> virtual.submit(() -> askInt(service, 1)))
                .toList();
        server.run(stage -> until(
                "all have called", () -> stage.process().snapshot().threads().queued() == 10_000 - 16));
        server.open("go");
        for (Future<Integer> each : calls) {
            assertThat(Await.get(each)).isOne();
        }
    }
}

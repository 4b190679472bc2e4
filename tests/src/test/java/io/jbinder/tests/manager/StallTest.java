package io.jbinder.tests.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.servicemanager.IServiceCallback;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.JvmActor;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

/** What one client does, or fails to do, costs no other its answers. */
class StallTest extends ManagedWorld {
    @Test
    void aStoppedSubscriberHoldsUpNobodyAndHearsTheLastWord() throws Exception {
        manager();
        JvmActor subscriber = (JvmActor) world.actor(config -> config.withRegionSize(64 * 1024));
        subscriber.run(stage ->
                names(stage).registerForNotifications("a", onRegistration(binder -> stage.keep("last", binder))));
        subscriber.signal("STOP");
        world.me().startThreadPool();
        Binder busy = answering(1);
        for (int i = 0; i < 5_000; i++) {
            names().addService("a", busy);
        }
        names().addService("a", answering(2));
        subscriber.signal("CONT");
        Await.until(
                "the last registration",
                () -> subscriber.ask(stage -> stage.get("last") != null && Calls.askInt(stage.get("last"), 1) == 2));
    }

    @Test
    void aCallbackInAStoppedThirdProcessHoldsUpNobody() throws Exception {
        manager();
        JvmActor third = (JvmActor) world.server();
        third.run(stage -> names(stage)
                .addService(
                        "door",
                        Calls.binderOf((code, data, reply) -> reply.writeStrongBinder(
                                onRegistration(binder -> stage.report("heard")).asBinder()))));
        IBinder callback = Calls.askBinder(names().checkService("door"), 1);
        third.signal("STOP");
        wire().registerForNotifications("a", IServiceCallback.Stub.asInterface(callback));
        names().addService("a", new Binder());
        assertThat(names().listServices()).contains("a");
        third.signal("CONT");
        assertThat(third.nextEvent()).isEqualTo("heard");
    }

    @Test
    void aCallbackThatHangsInTheManagersOwnProcessHoldsUpNobody() throws Exception {
        Actor manager = manager();
        manager.run(stage -> names(stage).registerForNotifications("a", onRegistration(binder -> {
            stage.report("hanging");
            new Semaphore(0).acquireUninterruptibly();
        })));
        names().addService("a", answering(1));
        assertThat(manager.nextEvent()).isEqualTo("hanging");
        assertThat(answerOf("a")).isEqualTo(1);
        manager.kill();
    }

    @Test
    void aStoppedManagerCostsACallerOnlyItsDeadline() throws Exception {
        JvmActor manager = (JvmActor) manager();
        ServiceManager names = names();
        names.listServices();
        manager.signal("STOP");
        Future<Boolean> patient = Await.inBackground(() -> {
            names.addService("patient", new Binder());
            return true;
        });
        Deadline deadline = Deadline.after(Duration.ofMillis(200));
        try (deadline) {
            assertThatThrownBy(() -> names.addService("hasty", new Binder()))
                    .hasCauseInstanceOf(CallTimeoutException.class);
        }
        manager.signal("CONT");
        assertThat(Await.get(patient)).isTrue();
    }

    @Test
    void aClientWithManyCallsOpenTakesTurnsWithOthers() throws Exception {
        ServiceManager.host(world.me()).addService("slow", new Turnstile());
        Turnstile turnstile = (Turnstile) names().checkService("slow");
        BinderProcess greedy = world.driver().open();
        BinderProcess modest = world.driver().open();
        IBinder ofGreedy = ServiceManager.of(greedy).checkService("slow");
        IBinder ofModest = ServiceManager.of(modest).checkService("slow");
        long before = received();
        for (int i = 0; i < 50; i++) {
            Calls.oneway(ofGreedy, 1);
            Await.inBackground(() -> Calls.askInt(ofGreedy, 1));
        }
        Await.until("the greedy calls", () -> received() == before + 100);
        Future<Integer> turn = Await.inBackground(() -> Calls.askInt(ofModest, 1));
        Await.until("the modest call", () -> received() == before + 101);
        // A few calls may pass between the count and the queue; with no turns, a hundred would.
        Await.until("its answer", () -> {
            turnstile.passes.release();
            Thread.sleep(20);
            return turn.isDone();
        });
        turnstile.passes.release(200);
        assertThat(Await.get(turn)).isLessThan(50);
    }

    @Test
    void limitsHitTheGreedyProcessAlone() throws Exception {
        ServiceManager.host(world.me());
        Actor greedy = world.actor();
        greedy.run(stage -> {
            Binder service = new Binder();
            IServiceCallback callback = onRegistration(binder -> {});
            IServiceManager wire =
                    IServiceManager.Stub.asInterface(stage.process().getContextObject());
            for (int i = 0; i < 65_536; i++) {
                names(stage).addService("name" + i, service);
            }
            for (int i = 0; i < 16_384; i++) {
                wire.registerForNotifications("absent" + i, callback);
            }
            assertThatThrownBy(() -> names(stage).addService("more", service))
                    .hasMessage("One process may have at most 65536 names");
            assertThatThrownBy(() -> wire.registerForNotifications("more", callback))
                    .hasMessage("One process may have at most 16384 subscriptions");
            names(stage).addService("name0", new Binder());
        });
        serve("modest", 1);
        assertThat(answerOf("modest")).isEqualTo(1);
        greedy.kill();
        Await.until("its names to go", () -> names().listServices().length == 2);
    }

    private long received() {
        return world.me().snapshot().commands().getOrDefault("BR_TRANSACTION", 0L);
    }

    /** Shares the manager's thread, holds each call until it has a pass, and answers with its place in line. */
    private static final class Turnstile extends Binder implements SystemWork {
        final Semaphore passes = new Semaphore(0);
        private int served;

        @Override
        protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) {
            passes.acquireUninterruptibly();
            reply.writeInt(served++);
            return true;
        }
    }
}

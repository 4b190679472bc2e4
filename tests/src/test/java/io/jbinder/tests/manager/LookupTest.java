package io.jbinder.tests.manager;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Deadline;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.JvmActor;
import java.time.Duration;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** A lookup gives a service that may be called, or says why there is none. */
class LookupTest extends ManagedWorld {
    @Test
    void whoeverHasSeenAServiceDieNeverGetsItAgain() throws Exception {
        manager();
        Actor server = world.server();
        server.run(stage -> names(stage).addService("a", answering(1)));
        for (int launch = 1; launch < 60; launch++) {
            IBinder found = names().waitForService("a");
            assertThat(askInt(found, 1)).isEqualTo(launch);
            int next = launch + 1;
            Future<?> relaunched = server.start(stage -> {
                (stage.get("own") instanceof BinderProcess own ? own : stage.process()).close();
                stage.waitAt("looked " + next);
                BinderProcess successor = stage.keep("own", stage.driver().open());
                successor.startThreadPool();
                ServiceManager.of(successor).addService("a", answering(next));
                return null;
            });
            assertThatThrownBy(() -> {
                        while (true) {
                            call(found, 1);
                        }
                    })
                    .isInstanceOf(DeadObjectException.class);
            assertThat(names().checkService("a")).isNull();
            server.open("looked " + next);
            Await.get(relaunched);
        }
    }

    @Test
    void aWaitGoesOnPastAServiceThatCannotBeReachedAndSaysWhy() throws Exception {
        manager();
        Actor server = world.actor(config -> config.withMaxPeersPerUid(2)).withPool();
        server.run(stage -> names(stage).addService("a", answering(1)));
        BinderProcess first = world.driver().open();
        askInt(ServiceManager.of(first).waitForService("a"), 1);
        // The first lookup may return before the server has turned this process away, or after.
        IBinder early = names().checkService("a");
        if (early != null) {
            assertThatThrownBy(() -> askInt(early, 1)).isInstanceOf(DeadObjectException.class);
        }

        assertThat(names().checkService("a")).isNull();
        assertWaitFails("maxPeersPerUid");

        first.close();
        assertThat(answerOf("a")).isOne();
    }

    @Test
    void aWaitSaysWhyItCannotReachTheManager() throws Exception {
        assertWaitFails("No service manager is running");

        JvmActor manager = (JvmActor) world.actor(config -> config.withMaxPeersPerUid(1));
        manager.run(stage -> ServiceManager.host(stage.process()));
        ServiceManager.of(world.driver().open()).listServices();
        assertWaitFails("maxPeersPerUid");

        manager.signal("STOP");
        assertWaitFails("may be stopped");
    }

    @Test
    void aShutdownGivesUpItsNamesBeforeItsCallsHaveEnded() throws Exception {
        Actor server = world.server();
        server.run(stage -> ServiceManager.host(stage.process()).addService("a", binderOf((code, data, reply) -> {
            stage.report("in");
            stage.waitAt("go");
        })));
        IBinder service = names().waitForService("a");
        oneway(service, 1);
        server.nextEvent();

        Future<Boolean> done = server.start(stage -> stage.process().shutdown(Await.WATCHDOG));
        until("it refuses", () -> !service.pingBinder());

        assertThat(names().listServices()).containsExactly("manager");
        assertThatThrownBy(() -> server.run(stage -> names(stage).addService("b", new Binder())))
                .hasMessageContaining("shutting down");
        server.open("go");
        assertThat(Await.get(done)).isTrue();
    }

    private void assertWaitFails(String cause) {
        Deadline deadline = Deadline.after(Duration.ofMillis(700));
        try (deadline) {
            assertThatThrownBy(() -> names().waitForService("a"))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining(cause);
        }
    }
}

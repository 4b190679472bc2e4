package io.jbinder.tests.manager;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class SuccessionTest extends OnBothDrivers {
    @Test
    void callsGoOnAndServicesSubscriptionsAndWaitsComeBack() throws Exception {
        Actor manager = manager();
        serve("a", 1);
        ServiceManager names = names();
        IBinder a = names.checkService("a");
        Actor subscriber = world.actor();
        subscriber.run(stage -> names(stage)
                .registerForNotifications("late", onRegistration(binder -> stage.report(binder.pingBinder()))));
        Future<IBinder> waiting = Await.inBackground(() -> names.waitForService("late"));
        // A user's release of the shared proxy for handle 0 must not cut the process off.
        subscriber.run(stage -> ((BinderProxy) names(stage).checkService("manager")).release());

        for (int round = 0; round < 2; round++) {
            manager.kill();
            assertThat(Calls.askInt(a, 1)).isEqualTo(1);
            manager = manager();
            assertThat(names.waitForService("a")).isSameAs(a);
        }
        serve("late", 2);
        assertThat(Calls.askInt(Await.get(waiting), 1)).isEqualTo(2);
        assertThat(subscriber.nextEvent()).isEqualTo(true);
    }

    @Test
    void aReplacedOrRemovedServiceDoesNotComeBack() throws Exception {
        Actor manager = manager();
        Actor first = serve("a", 1);
        first.run(stage -> {
            names(stage).addService("removed", stage.get("a"));
            names(stage).registerClientCallback("removed", stage.get("a"), onClients(value -> {}));
            names(stage).tryUnregisterService("removed", stage.get("a"));
        });
        names().addService("a", answering(2));
        Await.until(
                "the notice",
                () -> first.ask(
                        stage -> !Client.of(stage.process()).publications().has("a")));
        world.me().close();
        manager.kill();
        manager();
        assertThat(first.<String[]>ask(stage -> names(stage).listServices())).containsExactly("manager");
    }

    @Test
    void aClientCanBecomeTheSuccessor() throws Exception {
        Actor manager = manager();
        serve("theirs", 1);
        names().addService("mine", answering(2));
        manager.kill();
        ServiceManager.host(world.me());
        assertThat(answerOf("theirs") + answerOf("mine")).isEqualTo(3);
    }

    @Test
    void aServiceThatIsRelaunchedAtOnceKeepsItsNewRegistration() throws Exception {
        manager();
        for (int launch = 0; launch < 100; launch++) {
            try (BinderProcess server = world.driver().open()) {
                server.startThreadPool();
                ServiceManager.of(server).addService("a", answering(launch));
                assertThat(Calls.askInt(names().checkService("a"), 1)).isEqualTo(launch);
            }
        }
    }
}

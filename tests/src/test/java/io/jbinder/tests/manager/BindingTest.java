package io.jbinder.tests.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.Intent;
import io.jbinder.servicemanager.Service;
import io.jbinder.servicemanager.ServiceHost;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Stage;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BindingTest extends OnBothDrivers {
    private static final int AUTO = ServiceManager.BIND_AUTO_CREATE;

    private final Recorder first = new Recorder();
    private final Recorder second = new Recorder();

    @Test
    void theFirstBindCreatesAndTheLastUnbindDestroys() throws Exception {
        manager();
        Actor host = host();
        assertThat(names().bindService(intent(null), first, AUTO)).isTrue();
        assertThat(first.next()).isEqualTo("connected");
        assertEvents(host, "create", "bind null");
        assertThat(Calls.askInt(first.service, 1)).isEqualTo(7);

        names().bindService(intent(null), second, AUTO);
        assertThat(second.next()).isEqualTo("connected");
        assertThat(second.service).isSameAs(first.service);
        assertThat(names().listServices(-1)).containsExactly("manager");
        assertThat(names().checkService("bind:demo")).isNull();

        names().unbindService(first);
        names().unbindService(second);
        assertEvents(host, "unbind null", "destroy");
        assertThat(first.isQuiet()).isTrue();
        assertThatThrownBy(() -> names().unbindService(first)).isInstanceOf(IllegalArgumentException.class);

        names().bindService(intent(null), first, AUTO);
        assertEvents(host, "create", "bind null");
        host.run(stage -> stage.process().close());
        assertEvents(host, "unbind null", "destroy");
    }

    @Test
    void eachActionIsBoundOnceAndThenRebound() throws Exception {
        manager();
        Actor host = host();
        names().bindService(intent("null"), first, AUTO);
        assertThat(first.next()).isEqualTo("null");
        names().bindService(intent("b"), second, AUTO);
        assertThat(second.next()).isEqualTo("connected");
        names().unbindService(second);
        assertEvents(host, "create", "bind null", "bind b", "unbind b");
        names().bindService(intent("b"), second, AUTO);
        assertEvents(host, "rebind b");
    }

    @Test
    void aClientsDeathUnbindsAndAPassiveBindingKeepsNothingAlive() throws Exception {
        manager();
        Actor host = host();
        names().bindService(intent(null), first, 0);
        Actor client = world.actor();
        assertThat(first.isQuiet()).isTrue();
        client.run(stage -> names(stage).bindService(intent(null), new Recorder(), AUTO));
        assertThat(first.next()).isEqualTo("connected");
        client.kill();
        assertThat(first.next()).isEqualTo("disconnected");
        assertEvents(host, "create", "bind null", "unbind null", "destroy");
        names().bindService(intent(null), second, AUTO);
        assertThat(first.next()).isEqualTo("connected");
    }

    @Test
    void aBindingOutlivesTheManagerAndFollowsThePackageToANewHost() throws Exception {
        Actor manager = manager();
        Actor host = host();
        names().bindService(intent(null), first, AUTO);
        assertThat(first.next()).isEqualTo("connected");
        manager.kill();
        manager();
        assertThat(Calls.askInt(first.service, 1)).isEqualTo(7);
        host.kill();
        assertThat(first.next()).isEqualTo("disconnected");
        host();
        assertThat(first.next()).isEqualTo("connected");
        assertThat(Calls.askInt(first.service, 1)).isEqualTo(7);
    }

    @Test
    void failuresReachTheClientWithTheirCause() throws Exception {
        manager("allow * add,find demo absent");
        Actor host = host();
        assertThat(names().bindService(new Intent().setClassName("absent", "X"), first, AUTO))
                .isFalse();
        assertThatThrownBy(() -> names().bindService(new Intent().setClassName("denied", "X"), first, AUTO))
                .isInstanceOf(SecurityException.class);
        assertThatThrownBy(() -> names().bindService(new Intent(), first, AUTO))
                .isInstanceOf(IllegalArgumentException.class);

        names().bindService(new Intent().setClassName("demo", "java.lang.Thread"), first, AUTO);
        assertThat(first.next()).isEqualTo("died: The package demo has no service java.lang.Thread");
        names().bindService(new Intent().setClassName("demo", "Broken"), first, AUTO);
        assertThat(first.next()).contains("Broken.onCreate threw", "no disk");
        names().bindService(intent("throw"), first, AUTO);
        assertThat(first.next()).contains("Counter.onBind threw", "bad\\naction");
        assertEvents(host, "create", "bind throw", "destroy");
    }

    @Test
    void aServiceThatHangsFailsItsClients() throws Exception {
        manager();
        world.actor().run(stage -> {
            System.setProperty("jbinder.bindTimeoutMs", "100");
            try {
                ServiceHost.attach(stage.process(), "demo", Map.of("Counter", () -> hang(stage)));
            } finally {
                System.clearProperty("jbinder.bindTimeoutMs");
            }
        });
        names().bindService(intent(null), first, AUTO);
        assertThat(first.next()).contains("Counter did not start within 100 ms");
    }

    private Actor host() throws Exception {
        Actor host = world.actor();
        host.run(stage -> ServiceHost.attach(
                stage.process(), "demo", Map.of("Counter", () -> new Reporting(stage), "Broken", () -> {
                    throw new IllegalStateException("no disk");
                })));
        return host;
    }

    private static Service hang(Stage stage) {
        try {
            stage.waitAt("never");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return new Reporting(stage);
    }

    private static Intent intent(String action) {
        return new Intent(action).setClassName("demo", "Counter");
    }

    private static void assertEvents(Actor host, String... expected) throws Exception {
        for (String event : expected) {
            assertThat(host.nextEvent()).isEqualTo(event);
        }
    }

    private static final class Reporting extends Service {
        private final Stage stage;

        Reporting(Stage stage) {
            this.stage = stage;
        }

        @Override
        public void onCreate() {
            stage.report(process() == stage.process() ? "create" : "created in another process");
        }

        @Override
        public IBinder onBind(Intent intent) {
            stage.report("bind " + intent.getAction());
            if ("throw".equals(intent.getAction())) {
                throw new IllegalArgumentException("bad\naction");
            }
            return "null".equals(intent.getAction()) ? null : answering(7);
        }

        @Override
        public boolean onUnbind(Intent intent) {
            stage.report("unbind " + intent.getAction());
            return true;
        }

        @Override
        public void onRebind(Intent intent) {
            stage.report("rebind " + intent.getAction());
        }

        @Override
        public void onDestroy() {
            stage.report("destroy");
        }
    }
}

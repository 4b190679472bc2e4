package io.jbinder.tests.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.IClientCallback;
import io.jbinder.servicemanager.LazyServiceRegistrar;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Stage;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClientsTest extends OnBothDrivers {
    @Test
    void sm13ClientCallbackChecksInOrder() throws Exception {
        manager("allow * add,find ok*");
        serve("ok.theirs", 1);
        Binder mine = new Binder();
        names().addService("ok.mine", mine);
        IClientCallback callback = onClients(value -> {});
        assertThatThrownBy(() -> wire().registerClientCallback("denied", mine, null))
                .isInstanceOf(NullPointerException.class);
        assertThatThrownBy(() -> names().registerClientCallback("denied", mine, callback))
                .isInstanceOf(SecurityException.class);
        assertThatThrownBy(() -> names().registerClientCallback("ok.absent", mine, callback))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> names().registerClientCallback("ok.theirs", mine, callback))
                .isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(() -> names().registerClientCallback("ok.mine", new Binder(), callback))
                .isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void sm14ValuesAlternateAsClientsComeAndGo() throws Exception {
        manager();
        Actor server = serve("a", 1);
        server.run(stage -> names(stage).registerClientCallback("a", stage.get("a"), onClients(stage::report)));
        awaitTicks();
        assertThat(server.<List<Object>>ask(Stage::pendingEvents)).isEmpty();

        BinderProxy proxy = (BinderProxy) names().checkService("a");
        names().checkService("a");
        assertThat(server.nextEvent()).isEqualTo(true);
        awaitTicks();
        awaitTicks();
        assertThat(server.<List<Object>>ask(Stage::pendingEvents)).isEmpty();
        proxy.release();
        assertThat(server.nextEvent()).isEqualTo(false);

        Actor client = world.actor();
        client.run(stage -> stage.keep("a", names(stage).checkService("a")));
        assertThat(server.nextEvent()).isEqualTo(true);
        client.kill();
        assertThat(server.nextEvent()).isEqualTo(false);
    }

    @Test
    void sm14AHolderThatNeverLookedItUpIsAClientToo() throws Exception {
        manager();
        Actor server = serve("a", 1);
        server.run(stage -> {
            names(stage).registerClientCallback("a", stage.get("a"), onClients(stage::report));
            names(stage)
                    .addService("door", Calls.binderOf((code, data, reply) -> reply.writeStrongBinder(stage.get("a"))));
        });
        IBinder passedOn = Calls.askBinder(names().checkService("door"), 1);
        assertThat(server.nextEvent()).isEqualTo(true);
        assertThat(passedOn.pingBinder()).isTrue();
    }

    @Test
    void sm15TryUnregisterChecksInOrder() throws Exception {
        manager(Duration.ofHours(1), "allow * add,find ok*");
        serve("ok.theirs", 1);
        Binder mine = new Binder();
        names().addService("ok.mine", mine);
        assertThatThrownBy(() -> names().tryUnregisterService("denied", null)).isInstanceOf(NullPointerException.class);
        assertThatThrownBy(() -> names().tryUnregisterService("denied", mine)).isInstanceOf(SecurityException.class);
        assertRefused("ok.absent", mine, "No service");
        assertThatThrownBy(() -> names().tryUnregisterService("ok.theirs", mine))
                .isInstanceOf(UnsupportedOperationException.class);
        assertRefused("ok.mine", new Binder(), "Another object");
        assertRefused("ok.mine", mine, "without a client callback");

        names().registerClientCallback("ok.mine", mine, onClients(value -> {}));
        names().tryUnregisterService("ok.mine", mine);
        assertThat(names().checkService("ok.mine")).isNull();

        names().addService("ok.mine", mine);
        names().registerClientCallback("ok.mine", mine, onClients(value -> {}));
        names().checkService("ok.mine");
        assertRefused("ok.mine", mine, "just been looked up");
    }

    @Test
    void sm15AHolderSinceTheLastTickPreventsRemoval() throws Exception {
        manager(Duration.ofHours(1));
        Binder mine = new Binder();
        names().addService("mine", mine);
        names().registerClientCallback("mine", mine, onClients(value -> {}));
        world.server()
                .run(stage -> names(stage)
                        .addService(
                                "keeper",
                                Calls.binderOf((code, data, reply) -> stage.keep("kept", data.readStrongBinder()))));
        Calls.call(names().checkService("keeper"), 1, data -> data.writeStrongBinder(mine));
        assertRefused("mine", mine, "it has clients");
    }

    @Test
    void sm16ALazyProcessEndsWhenItsLastClientHasGone() throws Exception {
        manager();
        Actor server = lazy("a", "b", "unused");
        Future<Object> joined = server.start(stage -> {
            stage.process().joinThreadPool();
            return true;
        });
        awaitTicks();
        BinderProxy a = (BinderProxy) names().checkService("a");
        BinderProxy b = (BinderProxy) names().checkService("b");
        a.release();
        awaitTicks();
        awaitTicks();
        assertThat(names().listServices()).containsExactly("a", "b", "manager", "unused");
        b.release();
        Await.get(joined);
        assertThat(names().listServices()).containsExactly("manager");
    }

    @Test
    void sm16OneRefusalAddsTheOthersBack() throws Exception {
        manager(Duration.ofHours(1));
        Actor server = lazy("a", "b");
        server.run(stage -> {
            LazyServiceRegistrar registrar = LazyServiceRegistrar.of(stage.process());
            // A lookup between the decision and the removal.
            registrar.setActiveServicesCallback(hasClients -> names(stage).checkService("b") == null);
            registrar.forcePersist(false);
        });
        assertThat(names().listServices()).containsExactly("a", "b", "manager");
        assertThat(answerOf("a") + answerOf("b")).isEqualTo(2);
    }

    @Test
    void sm17ForcePersistAndTheCallbackOverrideTheExit() throws Exception {
        manager();
        Actor server = lazy("a");
        server.run(stage -> LazyServiceRegistrar.of(stage.process()).setActiveServicesCallback(hasClients -> {
            stage.report(hasClients);
            return true;
        }));
        ((BinderProxy) names().checkService("a")).release();
        assertThat(List.of(server.nextEvent(), server.nextEvent())).containsExactly(true, false);

        server.run(stage -> {
            LazyServiceRegistrar.of(stage.process()).forcePersist(true);
            LazyServiceRegistrar.of(stage.process()).setActiveServicesCallback(null);
            names(stage).registerClientCallback("a", stage.get("a"), onClients(stage::report));
        });
        ((BinderProxy) names().checkService("a")).release();
        assertThat(List.of(server.nextEvent(), server.nextEvent())).containsExactly(true, false);
        assertThat(names().listServices()).contains("a");
        server.run(stage -> LazyServiceRegistrar.of(stage.process()).forcePersist(false));
        assertThat(names().listServices()).containsExactly("manager");
        assertThat(server.<Boolean>ask(stage -> LocalProcess.of(stage.process()).isClosed()))
                .isTrue();
    }

    @Test
    void aLazyProcessWhoseClientLeftWithTheManagerStillEnds() throws Exception {
        Actor manager = manager(Duration.ofHours(1));
        Actor server = lazy("a");
        server.run(stage -> LazyServiceRegistrar.of(stage.process()).setActiveServicesCallback(hasClients -> {
            stage.report(hasClients);
            return false;
        }));
        BinderProxy proxy = (BinderProxy) names().checkService("a");
        assertThat(server.nextEvent()).isEqualTo(true);
        manager.kill();
        proxy.release();
        manager();
        Await.until(
                "its end",
                () -> server.ask(stage -> LocalProcess.of(stage.process()).isClosed()));
    }

    private Actor lazy(String... names) throws Exception {
        Actor server = world.server();
        server.run(stage -> Stream.of(names)
                .forEach(name -> LazyServiceRegistrar.of(stage.process())
                        .registerService(name, stage.keep(name, answering(1)))));
        return server;
    }

    private void assertRefused(String name, IBinder service, String cause) {
        assertThatThrownBy(() -> names().tryUnregisterService(name, service))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining(cause);
    }
}

package io.jbinder.tests.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Binder;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.servicemanager.IServiceCallback;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import java.lang.ref.Reference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** The user's code runs with the context class loader of the thread that handed it over. */
class ContextLoaderTest extends Conformance {
    @Test
    void eachHandlerGetsItsMakersWhateverTheLastOneLeft() throws Exception {
        Actor server = world.actor(config -> config.withMaxThreads(0)).withPool();
        Teller first = TellerStub.asInterface(server.share(stage -> reporter(stage, "first")));
        Teller second = TellerStub.asInterface(server.share(stage -> reporter(stage, "second")));

        for (int i = 0; i < 3; i++) {
            first.ask(0, 0);
            assertThat(server.nextEvent()).isEqualTo("first");
            second.tell(0, 0);
            second.tell(0, 0);
            assertThat(List.of(server.nextEvent(), server.nextEvent())).containsOnly("second");
            Calls.call(TellerStub.asBinder(first), Teller.ASK, data -> {
                data.writeInterfaceToken(Teller.DESCRIPTOR);
                data.writeInt(0);
                data.writeLong(0);
            });
            assertThat(server.nextEvent()).isEqualTo("first");
        }
    }

    @Test
    void aCallerThatServesANestedCallGetsItsOwnBack() throws Exception {
        IBinder relay =
                world.service(stage -> Calls.binderOf((code, data, reply) -> Calls.call(data.readStrongBinder(), 1)));
        List<String> seen = new ArrayList<>();
        Binder callback = with("maker", () -> Calls.binderOf((code, data, reply) -> seen.add(currentName())));

        with("caller", () -> {
            Calls.call(relay, 1, data -> data.writeStrongBinder(callback));
            return seen.add(currentName());
        });

        assertThat(seen).containsExactly("maker", "caller");
    }

    @Test
    void aDeathRecipientGetsItsLinkers() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> new Binder());
        world.me().startThreadPool();
        CompletableFuture<String> seen = new CompletableFuture<>();
        with("linker", () -> {
            service.linkToDeath(() -> seen.complete(currentName()), 0);
            return null;
        });

        server.kill();

        assertThat(Await.get(seen)).isEqualTo("linker");
        Reference.reachabilityFence(service);
    }

    @Test
    void aCallbackOfTheServiceManagerGetsItsRegistrars() throws Exception {
        Actor manager = world.actor();
        manager.run(stage -> ServiceManager.host(stage.process()));
        ServiceManager names = with("first user", () -> ServiceManager.of(world.me()));
        CompletableFuture<String> seen = new CompletableFuture<>();
        IServiceCallback callback = new IServiceCallback.Stub() {
            @Override
            public void onRegistration(String name, IBinder binder) {
                seen.complete(currentName());
            }
        };
        with("registrar", () -> {
            names.registerForNotifications("late", callback);
            return null;
        });
        manager.run(stage -> ServiceManager.of(stage.process()).addService("late", new Binder()));
        assertThat(Await.get(seen)).isEqualTo("registrar");
    }

    private static IBinder reporter(Stage stage, String loaderName) throws Exception {
        return with(
                loaderName,
                () -> Tellers.serve((what, number) -> {
                    stage.report(currentName());
                    Thread.currentThread().setContextClassLoader(named("left behind"));
                    return 0;
                }));
    }

    private static <T> T with(String loaderName, Callable<T> action) throws Exception {
        ClassLoader before = Threads.swapContextLoader(named(loaderName));
        try {
            return action.call();
        } finally {
            Threads.swapContextLoader(before);
        }
    }

    private static ClassLoader named(String name) {
        return new URLClassLoader(name, new URL[0], ContextLoaderTest.class.getClassLoader());
    }

    private static String currentName() {
        return Thread.currentThread().getContextClassLoader().getName();
    }
}

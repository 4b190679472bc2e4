package io.jbinder.tests.manager;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Binder;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.IClientCallback;
import io.jbinder.servicemanager.IServiceCallback;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.policy.Policy;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.registry.ManagerOptions;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.Stage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.io.TempDir;

/** A world for each test, in which the test's own process is a client. */
abstract class ManagedWorld extends InWorld {
    @TempDir
    Path files;

    private int policies;

    /** A manager as the daemon runs it, but with a short tick. */
    Actor manager(String... policyLines) throws Exception {
        return manager(Duration.ofMillis(50), policyLines);
    }

    Actor manager(Duration tick, String... policyLines) throws Exception {
        String file = policyLines.length == 0
                ? null
                : Files.write(files.resolve("policy" + ++policies), List.of(policyLines))
                        .toString();
        Actor manager = world.actor();
        manager.run(stage -> Client.of(stage.process())
                .host(new ManagerOptions(
                        file == null ? Policy.standard() : Policy.read(Path.of(file)), null, true, tick)));
        return manager;
    }

    /** A new process with one service, which it keeps under the same name and which answers with the number. */
    Actor serve(String name, int answer) throws Exception {
        Actor server = world.server();
        server.run(stage -> names(stage).addService(name, stage.keep(name, answering(answer))));
        return server;
    }

    ServiceManager names() {
        return ServiceManager.of(world.me());
    }

    IServiceManager wire() throws RemoteException {
        return IServiceManager.Stub.asInterface(world.me().getContextObject());
    }

    int answerOf(String name) throws Exception {
        return Calls.askInt(names().waitForService(name), 1);
    }

    static ServiceManager names(Stage stage) {
        return ServiceManager.of(stage.process());
    }

    static Binder answering(int answer) {
        return Calls.binderOf((code, data, reply) -> reply.writeInt(answer));
    }

    static IServiceCallback onRegistration(Consumer<IBinder> heard) {
        return new IServiceCallback.Stub() {
            @Override
            public void onRegistration(String name, IBinder binder) {
                heard.accept(binder);
            }
        };
    }

    static IClientCallback onClients(Consumer<Boolean> heard) {
        return new IClientCallback.Stub() {
            @Override
            public void onClients(IBinder registered, boolean hasClients) {
                heard.accept(hasClients);
            }
        };
    }

    static <T> T next(BlockingQueue<T> events) throws InterruptedException {
        return Objects.requireNonNull(events.poll(Await.WATCHDOG.toSeconds(), TimeUnit.SECONDS), "No event came");
    }

    /** Returns once the manager has certainly ticked twice and heard the answers. */
    void awaitTicks() throws Exception {
        BlockingQueue<Boolean> heard = new LinkedBlockingQueue<>();
        Binder probe = new Binder();
        names().addService("probe", probe);
        names().registerClientCallback("probe", probe, onClients(heard::add));
        names().checkService("probe");
        assertThat(List.of(next(heard), next(heard))).containsExactly(true, false);
        names().tryUnregisterService("probe", probe);
    }
}

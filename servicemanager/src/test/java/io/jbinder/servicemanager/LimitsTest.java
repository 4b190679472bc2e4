package io.jbinder.servicemanager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.protocol.IInspector;
import io.jbinder.servicemanager.internal.protocol.ITraceSink;
import io.jbinder.servicemanager.internal.protocol.TracedCall;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each limit admits its last request, and refuses the next with the cause. */
class LimitsTest {
    private static final String CONNECTED = "connected";

    @AutoClose
    private final Driver driver = Driver.embedded();

    private final BinderProcess server = driver.open();

    @BeforeEach
    void hostAManagerAndAPackage() {
        ServiceManager.host(driver.open());
        ServiceHost.attach(server, "media", Map.of("Player", () -> new Service() {
            @Override
            public IBinder onBind(Intent intent) {
                return new Binder();
            }
        }));
    }

    @Test
    void aProcessHas65536ClientCallbacks() {
        ServiceManager names = ServiceManager.of(server);
        IClientCallback callback = new IClientCallback.Stub() {
            @Override
            public void onClients(IBinder registered, boolean hasClients) {}
        };
        Binder service = new Binder();
        for (int name = 0; name < 4096; name++) {
            names.addService("name" + name, service);
            for (int i = 0; i < 16; i++) {
                names.registerClientCallback("name" + name, service, callback);
            }
        }

        assertThatIllegalStateException()
                .isThrownBy(() -> names.registerClientCallback("name0", service, callback))
                .withMessage("One process may have at most 65536 client callbacks");
        names.tryUnregisterService("name1", service);
        names.registerClientCallback("name0", service, callback);
    }

    @Test
    void aProcessHas4096BindingsToOnePackage() {
        ServiceManager client = newClient();
        List<Connection> bound =
                Stream.generate(() -> bind(client, null)).limit(4096).toList();
        assertThat(bound).map(Connection::outcome).containsOnly(CONNECTED);

        assertThat(bind(client, null).outcome()).isEqualTo("One process may have at most 4096 bindings to one package");
        assertThat(bind(newClient(), null).outcome()).isEqualTo(CONNECTED);

        client.unbindService(bound.get(0));
        // The host gives the room back on its own thread.
        while (!bind(client, null).outcome().equals(CONNECTED)) {
            Thread.onSpinWait();
        }
    }

    @Test
    void aLivingServiceHas1024Actions() {
        ServiceManager client = newClient();
        List<Connection> bound = IntStream.range(0, 1024)
                .mapToObj(i -> bind(client, "action" + i))
                .toList();
        assertThat(bound).map(Connection::outcome).containsOnly(CONNECTED);

        assertThat(bind(client, "another").outcome())
                .isEqualTo("A service can be bound with at most 1024 different actions");
        assertThat(bind(client, "action0").outcome()).isEqualTo(CONNECTED);
    }

    @Test
    void aProcessHasEightTracesAtOnce() throws Exception {
        ServiceManager.of(server).addService("traced", new Binder());
        BinderProcess viewer = driver.open();
        for (int i = 0; i < 8; i++) {
            trace(viewer);
        }
        BinderProcess late = driver.open();

        assertThatIllegalStateException()
                .isThrownBy(() -> trace(late))
                .withMessage("A process can have at most 8 traces at once");

        viewer.close();
        while (true) {
            try {
                trace(late);
                return;
            } catch (IllegalStateException notYetEnded) {
                Thread.sleep(10);
            }
        }
    }

    private ServiceManager newClient() {
        return ServiceManager.of(driver.open());
    }

    private static Connection bind(ServiceManager client, String action) {
        Connection connection = new Connection();
        client.bindService(
                new Intent(action).setClassName("media", "Player"), connection, ServiceManager.BIND_AUTO_CREATE);
        return connection;
    }

    private static void trace(BinderProcess viewer) throws RemoteException {
        IInspector inspector = Client.of(viewer).link().ask(manager -> manager.getInspector("traced"));
        inspector.trace(new ITraceSink.Stub() {
            @Override
            public void onCalls(TracedCall[] calls, long dropped) {}
        });
    }

    private static final class Connection implements ServiceConnection {
        private final CompletableFuture<String> first = new CompletableFuture<>();

        /** Waits for {@link #CONNECTED}, or the cause of a refusal. */
        String outcome() {
            return first.join();
        }

        @Override
        public void onServiceConnected(ComponentName name, IBinder service) {
            first.complete(CONNECTED);
        }

        @Override
        public void onServiceDisconnected(ComponentName name) {}

        @Override
        public void onBindingDied(ComponentName name, String cause) {
            first.complete(cause);
        }
    }
}

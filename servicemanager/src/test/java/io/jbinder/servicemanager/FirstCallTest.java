package io.jbinder.servicemanager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.os.Linux;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The first program that a user writes, on both drivers. */
class FirstCallTest {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void findsAndCallsAService(boolean embedded, @TempDir Path directory) throws RemoteException {
        assumeTrue(embedded || Linux.isAvailable(), "needs Linux");
        try (Driver driver = embedded ? Driver.embedded() : Driver.at(directory)) {
            BinderProcess host = driver.open();
            BinderProcess server = driver.open();
            ServiceManager.host(host);
            server.startThreadPool();
            ServiceManager names = ServiceManager.of(driver.open());
            assertThat(names.checkService("echo")).isNull();

            CompletableFuture<IBinder> awaited = CompletableFuture.supplyAsync(() -> names.waitForService("echo"));
            Binder service = new Binder("demo.IEcho");
            ServiceManager.of(server).addService("echo", service);

            assertThat(awaited.join().getInterfaceDescriptor()).isEqualTo("demo.IEcho");
            assertThat(names.getService("echo")).isSameAs(awaited.join());
            assertThat(ServiceManager.of(server).checkService("echo")).isSameAs(service);
            assertThat(ServiceManager.of(host).checkService("echo").pingBinder())
                    .isTrue();
            assertThat(names.listServices()).containsExactly("echo", "manager");
        }
    }
}

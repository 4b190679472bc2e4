package io.jbinder.servicemanager.internal.binding;

import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.servicemanager.ComponentName;
import io.jbinder.servicemanager.Service;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.protocol.IBindingClient;
import io.jbinder.servicemanager.internal.protocol.IServiceHost;
import io.jbinder.servicemanager.internal.protocol.Names;
import io.jbinder.servicemanager.internal.support.Caller;
import io.jbinder.servicemanager.internal.support.DeathWatch;
import io.jbinder.servicemanager.internal.support.Lane;
import io.jbinder.servicemanager.internal.support.Quota;
import io.jbinder.servicemanager.internal.support.Timeouts;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes clients' requests for a package on the library's thread, and queues them for the package's own. */
public final class Host extends IServiceHost.Stub implements SystemWork {
    private static final int MAX_BINDINGS_PER_PROCESS = 4096;

    private final Client client;
    private final String packageName;
    private final Map<String, HostedService> services = new HashMap<>();
    private final Map<IBinder, Tenant> tenants = new HashMap<>();
    private final Quota quota = new Quota("bindings to one package", MAX_BINDINGS_PER_PROCESS);
    private final DeathWatch deaths = new DeathWatch(this, false);
    private final Duration timeout = Timeouts.bind();
    private final Lane main = new Lane("service-main");
    private final Lane watchdog = new Lane("service-watchdog");

    private Host(Client client, String packageName, Map<String, Supplier<Service>> makers) {
        this.client = client;
        this.packageName = packageName;
        makers.forEach(
                (name, maker) -> services.put(name, new HostedService(new ComponentName(packageName, name), maker)));
    }

    public static void publish(Client client, String packageName, Map<String, Supplier<Service>> makers) {
        Host host = new Host(client, packageName, makers);
        client.publications().publish(Names.keyOfPackage(packageName), host, false, 0);
        client.process().whenClosed(host::close);
    }

    @Override
    public void bind(String className, @Nullable String action, boolean autoCreate, IBindingClient callback) {
        Caller caller = Caller.of(client.process());
        Tenant tenant = new Tenant(caller, callback, className, action, autoCreate, client.courier(), this::evict);
        HostedService service = services.get(className);
        try {
            if (service == null) {
                throw new IllegalArgumentException("The package " + packageName + " has no service " + className);
            }
            service.intentFor(action);
            admit(tenant, service);
        } catch (IllegalArgumentException | IllegalStateException refused) {
            tenant.fail(Printable.of(refused.getMessage()));
        }
    }

    @Override
    public synchronized void unbind(IBindingClient callback) {
        Tenant tenant = tenants.get(callback.asBinder());
        if (tenant != null) {
            evict(tenant);
        }
    }

    private synchronized void admit(Tenant tenant, HostedService service) {
        if (tenants.containsKey(tenant.binder())) {
            return;
        }
        deaths.tie(tenant.binder(), tenant, quota, tenant.caller);
        tenants.put(tenant.binder(), tenant);
        Runnable cancelAlarm = watchdog.after(
                timeout,
                () -> tenant.fail(tenant.className + " did not start within " + timeout.toMillis()
                        + " ms: a Service method in the package " + packageName + " has not returned"));
        main.run(() -> {
            service.bind(tenant);
            cancelAlarm.run();
        });
    }

    private synchronized void evict(Tenant tenant) {
        if (tenants.remove(tenant.binder(), tenant)) {
            tenant.leave();
            deaths.untie(tenant.binder(), tenant);
            main.run(() -> {
                // Only now, so that the quota also bounds the queue behind a service that hangs.
                quota.giveBack(tenant.caller);
                Objects.requireNonNull(services.get(tenant.className)).unbind(tenant);
            });
        }
    }

    private void close() {
        main.run(() -> services.values().forEach(HostedService::destroy));
        main.close();
        watchdog.close();
    }
}

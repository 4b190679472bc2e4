package io.jbinder.servicemanager.internal.binding;

import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.servicemanager.ComponentName;
import io.jbinder.servicemanager.Intent;
import io.jbinder.servicemanager.Service;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The lives of one service class. For the package's thread only. */
final class HostedService {
    private static final int MAX_ACTIONS = 1024;

    /** What the living instance has given for one action. */
    private static final class Endpoint {
        final @Nullable IBinder binder;
        final Set<Tenant> tenants = new HashSet<>();
        boolean wantsRebind;

        Endpoint(@Nullable IBinder binder) {
            this.binder = binder;
        }
    }

    private final ComponentName component;
    private final Supplier<Service> maker;
    private final Set<Tenant> tenants = new LinkedHashSet<>();
    private final Map<@Nullable String, Endpoint> endpoints = new LinkedHashMap<>();
    private @Nullable Service instance;

    HostedService(ComponentName component, Supplier<Service> maker) {
        this.component = component;
        this.maker = maker;
    }

    /** For any thread. Throws {@link IllegalArgumentException} for an action that no intent can have. */
    Intent intentFor(@Nullable String action) {
        return new Intent(action).setComponent(component);
    }

    void bind(Tenant tenant) {
        tenants.add(tenant);
        if (instance != null) {
            connect(instance, tenant);
        } else if (tenant.autoCreate) {
            create(tenant);
        }
    }

    void unbind(Tenant tenant) {
        tenants.remove(tenant);
        Service service = instance;
        Endpoint endpoint = endpoints.get(tenant.action);
        if (service != null && endpoint != null && endpoint.tenants.remove(tenant) && endpoint.tenants.isEmpty()) {
            attempt("onUnbind", () -> endpoint.wantsRebind = service.onUnbind(intentFor(tenant.action)));
        }
        if (tenants.stream().noneMatch(each -> each.autoCreate)) {
            destroy();
        }
    }

    void destroy() {
        Service service = instance;
        if (service == null) {
            return;
        }
        instance = null;
        endpoints.forEach((action, endpoint) -> {
            if (!endpoint.tenants.isEmpty()) {
                endpoint.tenants.forEach(Tenant::disconnect);
                attempt("onUnbind", () -> service.onUnbind(intentFor(action)));
            }
        });
        endpoints.clear();
        attempt("onDestroy", service::onDestroy);
    }

    private void create(Tenant creator) {
        attempt("onCreate", () -> {
                    Service created = maker.get();
                    created.onCreate();
                    instance = created;
                })
                .ifPresent(creator::fail);
        Service service = instance;
        if (service != null) {
            tenants.forEach(tenant -> connect(service, tenant));
        }
    }

    private void connect(Service service, Tenant tenant) {
        if (endpoints.size() >= MAX_ACTIONS && !endpoints.containsKey(tenant.action)) {
            tenant.fail("A service can be bound with at most " + MAX_ACTIONS + " different actions");
            return;
        }
        attempt("onBind", () -> {
                    Intent intent = intentFor(tenant.action);
                    Endpoint endpoint =
                            endpoints.computeIfAbsent(tenant.action, first -> new Endpoint(service.onBind(intent)));
                    endpoint.tenants.add(tenant);
                    tenant.connect(endpoint.binder);
                    if (endpoint.wantsRebind) {
                        endpoint.wantsRebind = false;
                        attempt("onRebind", () -> service.onRebind(intent));
                    }
                })
                .ifPresent(tenant::fail);
    }

    /** Runs the user's code, and returns what went wrong. */
    private Optional<String> attempt(String method, Runnable code) {
        try {
            code.run();
            return Optional.empty();
        } catch (RuntimeException | Error e) {
            String what = component.getClassName() + "." + method + " threw";
            Log.warn(what, e);
            return Optional.of(Printable.of(what + " " + e));
        }
    }
}

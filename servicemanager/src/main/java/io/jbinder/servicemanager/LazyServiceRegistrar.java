package io.jbinder.servicemanager;

import io.jbinder.engine.BinderProcess;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.internal.client.Client;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Registers services whose process ends when none of them has clients; the manager starts it again on the next lookup.
 * Safe for any thread.
 *
 * <p>To end, it closes the {@link BinderProcess}. {@link BinderProcess#joinThreadPool()} then returns, so a {@code
 * main} that waits there exits with 0. A process whose services nobody ever looks up stays.
 */
public final class LazyServiceRegistrar {
    /** Hears that the process has gained its first client, or lost its last. */
    @FunctionalInterface
    public interface ActiveServicesCallback {
        /** Returns true to keep the process this time. */
        boolean onActiveServicesChanged(boolean hasClients);
    }

    private static final Duration RETRY = Duration.ofSeconds(1);

    private final Client client;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private @Nullable ActiveServicesCallback callback;
    private @Nullable Boolean lastReported;
    private boolean persists;

    private LazyServiceRegistrar(Client client) {
        this.client = client;
    }

    /** The process's one registrar. */
    public static LazyServiceRegistrar of(BinderProcess process) {
        Client client = Client.of(process);
        return client.process().attachment(LazyServiceRegistrar.class, () -> new LazyServiceRegistrar(client));
    }

    /** As {@link ServiceManager#addService(String, IBinder)}. */
    public void registerService(String name, IBinder service) {
        registerService(name, service, false, ServiceManager.DUMP_FLAG_PRIORITY_DEFAULT);
    }

    /** As {@link ServiceManager#addService(String, IBinder, boolean, int)}. */
    public synchronized void registerService(String name, IBinder service, boolean allowIsolated, int dumpPriority) {
        Entry entry = new Entry(name, service, allowIsolated, dumpPriority);
        entry.register();
        entries.put(name, entry);
    }

    /** True keeps the process with or without clients. False ends it at once if it has none. */
    public synchronized void forcePersist(boolean persist) {
        persists = persist;
        evaluate();
    }

    public synchronized void setActiveServicesCallback(@Nullable ActiveServicesCallback callback) {
        this.callback = callback;
    }

    /**
     * Unregisters the services until one refuses, and returns whether all are gone. For a callback that ends itself.
     */
    public synchronized boolean tryUnregister() {
        return entries.values().stream().allMatch(Entry::tryUnregister);
    }

    /** Adds back what {@link #tryUnregister} removed. */
    public synchronized void reRegister() {
        entries.values().stream().filter(entry -> !entry.registered).forEach(Entry::register);
    }

    private synchronized void evaluate() {
        if (persists || client.process().isClosed()) {
            return;
        }
        boolean hasClients = entries.values().stream().anyMatch(entry -> entry.hasClients);
        boolean handled = false;
        if (callback != null && !Objects.equals(lastReported, hasClients)) {
            lastReported = hasClients;
            handled = callback.onActiveServicesChanged(hasClients);
        }
        if (handled || hasClients) {
            return;
        }
        if (tryUnregister()) {
            client.process().facade().close();
        } else {
            addBack();
        }
    }

    /** The manager may have died in between. A living process without its names could never be reached again. */
    private void addBack() {
        try {
            reRegister();
        } catch (IllegalStateException noManager) {
            client.callbacks().after(RETRY, this::addBack);
        }
    }

    private final class Entry extends IClientCallback.Stub {
        private final String name;
        private final IBinder service;
        private final boolean allowIsolated;
        private final int dumpPriority;
        private boolean registered;
        private boolean hasClients;

        Entry(String name, IBinder service, boolean allowIsolated, int dumpPriority) {
            this.name = name;
            this.service = service;
            this.allowIsolated = allowIsolated;
            this.dumpPriority = dumpPriority;
        }

        @Override
        public void onClients(IBinder same, boolean value) {
            synchronized (LazyServiceRegistrar.this) {
                hasClients = value;
                evaluate();
            }
        }

        private void register() {
            client.publications().add(name, service, allowIsolated, dumpPriority);
            client.publications().addClientCallback(name, service, this);
            registered = true;
        }

        private boolean tryUnregister() {
            // A name that another process has taken over is no longer ours to remove, or to add back.
            if (!client.publications().has(name)) {
                return true;
            }
            try {
                client.publications().tryRemove(name, service);
                registered = false;
                return true;
            } catch (IllegalStateException | UnsupportedOperationException refused) {
                return false;
            }
        }
    }
}

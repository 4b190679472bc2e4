package io.jbinder.servicemanager.internal.client;

import io.jbinder.engine.Binder;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.servicemanager.IClientCallback;
import io.jbinder.servicemanager.internal.protocol.IProcessAgent;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.protocol.Names;
import io.jbinder.servicemanager.internal.protocol.Publication;
import io.jbinder.servicemanager.internal.support.Courier;
import io.jbinder.servicemanager.internal.support.Lane;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** The names that this process has registered, which it keeps for the manager's successor. */
public final class Publications extends IProcessAgent.Stub implements SystemWork {
    private record Entry(Publication publication, IBinder service, List<ClientRelay> relays) {}

    private static final long MAX_WITHDRAWAL_NS = 1_000_000_000;

    private final ProcessSeam process;
    private final ManagerLink link;
    private final Courier courier;
    private final Lane callbacks;
    private final Map<String, Entry> entries = new ConcurrentHashMap<>();
    private final AtomicLong lastSerial = new AtomicLong();
    private volatile boolean withdrawn;

    Publications(ProcessSeam process, ManagerLink link, Courier courier, Lane callbacks) {
        this.process = process;
        this.link = link;
        this.courier = courier;
        this.callbacks = callbacks;
    }

    public void add(String name, IBinder service, boolean allowIsolated, int dumpPriority) {
        if (name == null || service == null || !Names.isValid(name)) {
            // The manager chooses the error, since a denial comes before a bad argument.
            link.change(manager -> manager.addService(name, service, allowIsolated, dumpPriority));
        }
        try {
            // A manager in this process would otherwise come to wait for a service, with its monitor held.
            publish(name, ProcessSeam.present(service), allowIsolated, dumpPriority);
        } catch (RemoteException e) {
            throw new IllegalStateException("Cannot register '" + name + "': " + e.getMessage(), e);
        }
    }

    public void publish(String key, IBinder service, boolean allowIsolated, int dumpPriority) {
        Publication publication = new Publication();
        publication.key = key;
        publication.service = service;
        publication.allowIsolated = allowIsolated;
        publication.dumpPriority = dumpPriority;
        publication.serial = lastSerial.incrementAndGet();
        link.change(manager -> {
            if (withdrawn) {
                throw new IllegalStateException("The process is shutting down, and registers nothing more");
            }
            Entry earlier = entries.get(key);
            boolean renewal = earlier != null && earlier.service().equals(service);
            Entry added =
                    new Entry(publication, service, earlier != null && renewal ? earlier.relays() : new ArrayList<>(0));
            // Before the call, since its withdrawal may overtake the reply.
            entries.put(key, added);
            try {
                manager.publish(publication, false);
            } catch (RemoteException | RuntimeException e) {
                entries.compute(key, (same, failed) -> earlier);
                throw e;
            }
        });
    }

    public boolean has(String name) {
        return entries.containsKey(name);
    }

    public void addClientCallback(String name, IBinder service, IClientCallback callback) {
        ClientRelay relay = new ClientRelay(Objects.requireNonNull(callback, "The callback is null"), callbacks);
        link.change(manager -> {
            manager.registerClientCallback(name, service, relay);
            Entry entry = entries.get(name);
            if (entry != null) {
                entry.relays().add(relay);
            }
            manager.reportHolders(name, holdersOf(service));
        });
    }

    /** Gives up a name, if this process still has it. */
    public void withdraw(String name) {
        link.change(manager -> {
            entries.remove(name);
            manager.withdraw(name);
        });
    }

    public void tryRemove(String name, IBinder service) {
        link.change(manager -> {
            Entry entry = name == null ? null : entries.get(name);
            if (entry != null) {
                manager.reportHolders(name, holdersOf(entry.service()));
            }
            manager.tryUnregisterService(name, service);
            entries.remove(name);
        });
    }

    @Override
    public void onWithdrawn(String key, long serial) {
        entries.computeIfPresent(key, (same, entry) -> entry.publication().serial == serial ? null : entry);
    }

    @Override
    public void countHolders(String name, long question) {
        Entry entry = entries.get(name);
        IServiceManager manager = link.peek();
        if (entry != null && manager != null) {
            int holders = holdersOf(entry.service());
            courier.post(manager.asBinder(), name, () -> manager.answerHolders(name, question, holders));
        }
    }

    /**
     * For a shutdown. A manager that is absent or slow is not waited for long: the names go with the process anyway.
     */
    void withdrawAll(long deadline) {
        withdrawn = true;
        boolean hadAny = !entries.isEmpty();
        entries.clear();
        if (!hadAny || link.peek() == null) {
            return;
        }
        Deadline soon =
                Deadline.after(Duration.ofNanos(Math.min(Deadlines.nanosLeft(deadline) / 2, MAX_WITHDRAWAL_NS)));
        try (soon) {
            link.change(IServiceManager::withdrawAll);
        } catch (IllegalStateException unanswered) {
            // Callers that still find a name are refused.
        }
    }

    void restore(IServiceManager manager) throws RemoteException {
        for (Map.Entry<String, Entry> each : Map.copyOf(entries).entrySet()) {
            String key = each.getKey();
            Entry entry = each.getValue();
            try {
                if (!entry.service().isBinderAlive() || !manager.publish(entry.publication(), true)) {
                    entries.remove(key);
                    continue;
                }
                for (ClientRelay relay : entry.relays()) {
                    manager.restoreClientCallback(key, entry.service(), relay, relay.hasClients());
                }
            } catch (RuntimeException refused) {
                Log.warn("The new service manager refused '" + Names.subject(key) + "': " + refused.getMessage());
            }
        }
    }

    /** Another process's object cannot be counted from here, and so always has clients. */
    private int holdersOf(IBinder service) {
        return service instanceof Binder own ? process.holdersOf(own).size() : Integer.MAX_VALUE;
    }
}

package io.jbinder.servicemanager;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Deadline;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.internal.binding.Bindings;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.client.Lookup;
import io.jbinder.servicemanager.internal.policy.Policy;
import io.jbinder.servicemanager.internal.registry.ManagerOptions;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The names of a world's services, as one process sees them. Safe for any thread.
 *
 * <p>If the manager is killed, this process's services and subscriptions register with its successor by themselves.
 * While there is no manager, a method waits for one for 5 s ({@code jbinder.managerWaitMs}) and then throws {@link
 * IllegalStateException}, as it does when a {@link Deadline} passes. Callbacks run one at a time on a thread of their
 * own, and need no thread pool.
 */
public final class ServiceManager {
    /** A dump priority: dumped first, and quick about it. */
    public static final int DUMP_FLAG_PRIORITY_CRITICAL = 1;

    public static final int DUMP_FLAG_PRIORITY_HIGH = 2;
    public static final int DUMP_FLAG_PRIORITY_NORMAL = 4;

    /** The dump priority of a service that names none. */
    public static final int DUMP_FLAG_PRIORITY_DEFAULT = 8;

    /** The mask of all four priorities. */
    public static final int DUMP_FLAG_PRIORITY_ALL = 15;

    /** The service's dump understands {@code --proto}. */
    public static final int DUMP_FLAG_PROTO = 16;

    /** A binding's flag: create the service, start its process if need be, and keep both while bound. */
    public static final int BIND_AUTO_CREATE = 1;

    private final Client client;
    private final Bindings bindings;

    private ServiceManager(Client client) {
        this.client = client;
        this.bindings = new Bindings(client);
    }

    /**
     * Makes the process handle 0 of its world until it closes. It serves on a thread of its own, with or without a
     * pool. The process's own user and root may use it.
     *
     * @throws IllegalStateException if the world has a manager
     */
    public static ServiceManager host(BinderProcess process) {
        Client.of(process).host(ManagerOptions.hosted(Policy.standard()));
        return of(process);
    }

    /**
     * As {@link #host(BinderProcess)}, for the users that a policy file names.
     *
     * @throws IllegalArgumentException with the file, line and cause, if the policy is faulty; nothing is hosted then
     */
    public static ServiceManager host(BinderProcess process, Path policy) {
        Client.of(process).host(ManagerOptions.hosted(Policy.read(policy)));
        return of(process);
    }

    /** The manager as this process reaches it, which may be its host. Makes no call. */
    public static ServiceManager of(BinderProcess process) {
        Client client = Client.of(process);
        return client.process().attachment(ServiceManager.class, () -> new ServiceManager(client));
    }

    /** Registers a service that is closed to isolated users and has the default dump priority. */
    public void addService(String name, IBinder service) {
        addService(name, service, false);
    }

    /** Registers a service with the default dump priority. */
    public void addService(String name, IBinder service, boolean allowIsolated) {
        addService(name, service, allowIsolated, DUMP_FLAG_PRIORITY_DEFAULT);
    }

    /**
     * Registers a service until it dies or another takes its name. The process needs a thread pool to serve it.
     *
     * @param name 1 to 127 characters from {@code A-Z a-z 0-9 _ - . /}
     * @param dumpPriority {@code DUMP_FLAG_} bits; with none, the service is never listed
     * @throws SecurityException if the policy forbids it, or another user's living service has the name
     * @throws IllegalArgumentException if the name is invalid or the service is null
     * @throws IllegalStateException if the service is dead, or this process has too many names
     */
    public void addService(String name, IBinder service, boolean allowIsolated, int dumpPriority) {
        client.publications().add(name, service, allowIsolated, dumpPriority);
    }

    /** The service, or null if it is absent, denied or known to be dead. Starts nothing. */
    public @Nullable IBinder checkService(String name) {
        return Lookup.check(client, name);
    }

    /**
     * As {@link #checkService}, but starts a declared service and waits for it.
     *
     * @throws IllegalStateException with the cause, if the service fails to start
     */
    public @Nullable IBinder getService(String name) {
        return Lookup.get(client, name);
    }

    /**
     * Waits for the service, and for a manager, as long as it takes or until this thread's {@link Deadline}. Starts a
     * declared service. One that is known to be dead is passed over, and the wait goes on for its successor.
     *
     * @return null if the name is invalid or denied, or the thread is interrupted
     * @throws IllegalStateException with the cause, if the service fails to start or the process closes
     */
    public @Nullable IBinder waitForService(String name) {
        return Lookup.waitFor(client, name);
    }

    /** As {@link #waitForService} for a declared name, and null at once for any other. */
    public @Nullable IBinder waitForDeclaredService(String name) {
        return isDeclared(name) ? waitForService(name) : null;
    }

    /**
     * Whether the manager's .rc file declares the name.
     *
     * @throws SecurityException if this user may not find it
     */
    public boolean isDeclared(String name) {
        return client.link().ask(manager -> manager.isDeclared(name));
    }

    /** For declared names of the form {@code iface/instance}, the instances that this user may find. */
    public String[] getDeclaredInstances(String iface) {
        return client.link().ask(manager -> manager.getDeclaredInstances(iface));
    }

    /** The names of every dump priority. */
    public String[] listServices() {
        return listServices(DUMP_FLAG_PRIORITY_ALL);
    }

    /**
     * The names that this user may list and whose flags share a bit with the mask, in order.
     *
     * @throws SecurityException if this user may list none
     */
    public String[] listServices(int dumpPriority) {
        return client.list(dumpPriority);
    }

    /**
     * Has the callback told of the name's service, if there is one, and of each later one. It hears again of a service
     * that registers with a new manager.
     *
     * @throws SecurityException if this user may not find the name, or is isolated
     * @throws IllegalArgumentException if the name is invalid
     */
    public void registerForNotifications(String name, IServiceCallback callback) {
        client.notifications().subscribe(name, callback);
    }

    /**
     * Ends a subscription.
     *
     * @throws IllegalStateException if there is none
     */
    public void unregisterForNotifications(String name, IServiceCallback callback) {
        client.notifications().unsubscribe(name, callback);
    }

    /**
     * Has the callback told when a service of this process gets its first client, and 5 to 10 s after it has lost the
     * last. A client is another process that holds a proxy. The callback ends with the registration.
     *
     * @throws IllegalArgumentException if the name does not stand for this object
     * @throws UnsupportedOperationException if another process registered the name
     */
    public void registerClientCallback(String name, IBinder service, IClientCallback callback) {
        client.publications().addClientCallback(name, service, callback);
    }

    /**
     * Removes a service of this process that has a client callback and no clients.
     *
     * @throws IllegalStateException if it may have clients, or the name does not stand for this object
     * @throws UnsupportedOperationException if another process registered the name
     */
    public void tryUnregisterService(String name, IBinder service) {
        client.publications().tryRemove(name, service);
    }

    /**
     * Binds to a {@link Service} without waiting for it; the connection hears the rest. Without {@link
     * #BIND_AUTO_CREATE}, it is connected only while another client keeps the service alive.
     *
     * @return false if no process hosts the package and none is declared; nothing is bound then
     * @throws SecurityException if this user may not find the package's name, or is isolated
     * @throws IllegalArgumentException if the intent has no component, or a flag is unknown
     */
    public boolean bindService(Intent service, ServiceConnection connection, int flags) {
        if ((flags & ~BIND_AUTO_CREATE) != 0) {
            throw new IllegalArgumentException("Unknown flags " + flags + ": pass 0 or BIND_AUTO_CREATE");
        }
        return bindings.bind(service, connection, flags != 0);
    }

    /**
     * Ends all of the connection's bindings. It gets no {@link ServiceConnection#onServiceDisconnected}.
     *
     * @throws IllegalArgumentException if it has none
     */
    public void unbindService(ServiceConnection connection) {
        bindings.unbind(connection);
    }
}

package io.jbinder.servicemanager.internal.registry;

import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.servicemanager.IClientCallback;
import io.jbinder.servicemanager.IServiceCallback;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.servicemanager.internal.policy.Permission;
import io.jbinder.servicemanager.internal.protocol.ConnectionInfo;
import io.jbinder.servicemanager.internal.protocol.IInspector;
import io.jbinder.servicemanager.internal.protocol.IProcessAgent;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.protocol.IWaiter;
import io.jbinder.servicemanager.internal.protocol.Names;
import io.jbinder.servicemanager.internal.protocol.ProcessInfo;
import io.jbinder.servicemanager.internal.protocol.Publication;
import io.jbinder.servicemanager.internal.protocol.ServiceDebugInfo;
import io.jbinder.servicemanager.internal.support.Caller;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The manager's interface. Each method checks its caller and its arguments in Android's order. */
final class ManagerStub extends IServiceManager.Stub implements SystemWork {
    /** This many of the longest names fit the smallest region. */
    private static final int NAMES_PER_PAGE = 200;

    private final Manager manager;
    private final Supplier<Caller> callers;

    ManagerStub(Manager manager, Supplier<Caller> callers) {
        this.manager = manager;
        this.callers = callers;
    }

    void addOwnName() {
        Publication own = new Publication();
        own.dumpPriority = ServiceManager.DUMP_FLAG_PRIORITY_DEFAULT;
        manager.add(Caller.SELF, Names.MANAGER, this, own, false);
    }

    @Override
    public @Nullable IBinder getService(@Nullable String name) {
        return locked(caller -> manager.find(caller, name, true));
    }

    @Override
    public @Nullable IBinder checkService(@Nullable String name) {
        return locked(caller -> manager.find(caller, name, false));
    }

    @Override
    public void addService(@Nullable String name, @Nullable IBinder service, boolean allowIsolated, int dumpPriority) {
        Publication request = new Publication();
        request.allowIsolated = allowIsolated;
        request.dumpPriority = dumpPriority;
        run(caller -> {
            IBinder checked = checkAdder(caller, name, service);
            manager.add(caller, Names.check(name), checked, request, false);
        });
    }

    @Override
    public boolean publish(Publication publication, boolean restored) {
        return locked(caller -> {
            IBinder service = checkAdder(caller, publication.key, publication.service);
            return manager.add(caller, checkKey(publication.key), service, publication, restored);
        });
    }

    @Override
    public String[] listServices(int dumpPriority) {
        return list(dumpPriority, "", Integer.MAX_VALUE);
    }

    @Override
    public String[] listServicesAfter(int dumpPriority, String name) {
        return list(dumpPriority, name, NAMES_PER_PAGE);
    }

    @Override
    public ServiceDebugInfo[] getServiceDebugInfo() {
        return locked(
                caller -> manager.listed(caller, "").map(ManagerStub::debugInfo).toArray(ServiceDebugInfo[]::new));
    }

    @Override
    public void registerForNotifications(@Nullable String name, @Nullable IServiceCallback callback) {
        run(caller -> {
            manager.access.checkSubscriber(caller, name);
            manager.subscribe(
                    caller, Names.check(name), given(callback, "callback").asBinder(), Subscriptions.Kind.NOTIFY);
        });
    }

    @Override
    public void unregisterForNotifications(@Nullable String name, @Nullable IServiceCallback callback) {
        run(caller -> {
            manager.access.check(caller, Permission.FIND, name);
            if (!manager.subscriptions.remove(name, given(callback, "callback").asBinder())) {
                throw new IllegalStateException("That callback is not subscribed to " + quoted(name));
            }
        });
    }

    @Override
    public boolean await(String key, IWaiter waiter, boolean start) {
        Subscriptions.Kind kind = start ? Subscriptions.Kind.WAIT_AND_START : Subscriptions.Kind.WAIT;
        return locked(caller -> {
            manager.access.checkSubscriber(caller, key);
            manager.subscribe(caller, checkKey(key), waiter.asBinder(), kind);
            return manager.registry.get(key) != null
                    || manager.demands.declared().contains(key);
        });
    }

    @Override
    public void stopAwaiting(String key, IWaiter waiter) {
        run(caller -> manager.subscriptions.remove(key, waiter.asBinder()));
    }

    @Override
    public boolean isDeclared(@Nullable String name) {
        manager.access.check(callers.get(), Permission.FIND, name);
        return Names.isValid(name) && manager.demands.declared().contains(name);
    }

    @Override
    public String[] getDeclaredInstances(@Nullable String iface) {
        Caller caller = callers.get();
        String prefix = iface + "/";
        return manager.demands.declared().stream()
                .filter(key -> key.startsWith(prefix) && Names.isValid(key))
                .filter(name -> manager.access.allows(caller, Permission.FIND, name))
                .map(name -> name.substring(prefix.length()))
                .sorted()
                .toArray(String[]::new);
    }

    @Override
    public @Nullable String updatableViaApex(@Nullable String name) {
        return null;
    }

    @Override
    public String[] getUpdatableNames(@Nullable String apexName) {
        return new String[0];
    }

    @Override
    public @Nullable ConnectionInfo getConnectionInfo(@Nullable String name) {
        return null;
    }

    @Override
    public void registerClientCallback(
            @Nullable String name, @Nullable IBinder service, @Nullable IClientCallback callback) {
        listen(name, service, given(callback, "callback"), false);
    }

    @Override
    public void restoreClientCallback(String name, IBinder service, IClientCallback callback, boolean hadClients) {
        listen(name, service, given(callback, "callback"), hadClients);
    }

    @Override
    public void tryUnregisterService(@Nullable String name, @Nullable IBinder service) {
        given(service, "service");
        run(caller -> {
            Registration own = own(caller, name, service, IllegalStateException::new);
            String objection = manager.clients.objection(own);
            if (objection != null) {
                throw new IllegalStateException("Cannot unregister " + quoted(name) + ": " + objection);
            }
            manager.remove(own);
        });
    }

    @Override
    public void withdraw(String name) {
        run(caller -> {
            Registration registration = manager.registry.get(name);
            if (registration != null && registration.owner.equals(caller) && !name.equals(Names.MANAGER)) {
                manager.remove(registration);
            }
        });
    }

    @Override
    public void withdrawAll() {
        run(manager::removeAllOf);
    }

    @Override
    public void reportHolders(String name, int holders) {
        answerHolders(name, 0, holders);
    }

    @Override
    public void answerHolders(String name, long question, int holders) {
        run(caller -> {
            Registration registration = manager.registry.get(name);
            if (registration != null && registration.owner.equals(caller)) {
                manager.clients.onHolders(registration, question, holders);
            }
        });
    }

    @Override
    public IServiceManager attach(IProcessAgent agent, IInspector inspector) {
        return locked(caller -> {
            manager.sessions.attach(caller, agent, inspector);
            return caller.isSelf() ? this : manager.privateEntrance;
        });
    }

    @Override
    public ProcessInfo[] listProcesses() {
        return locked(caller -> {
            manager.access.checkForSomeName(caller, Permission.INSPECT);
            return manager.sessions.list(caller, manager.access, manager.registry.after(""));
        });
    }

    @Override
    public @Nullable IInspector getInspector(String name) {
        return locked(caller -> {
            manager.access.check(caller, Permission.INSPECT, name);
            Registration registration = manager.registry.get(name);
            return registration == null ? null : manager.sessions.inspectorOf(registration.owner);
        });
    }

    @Override
    public String[] describeSupervised() {
        Starter starter = manager.options.starter();
        return starter != null && manager.access.allows(callers.get(), Permission.INSPECT, Names.MANAGER)
                ? starter.describe().toArray(String[]::new)
                : new String[0];
    }

    private String[] list(int dumpPriority, String after, int limit) {
        return locked(caller -> manager.listed(caller, after)
                .filter(each -> (each.dumpPriority & dumpPriority) != 0)
                .limit(limit)
                .map(each -> each.key)
                .toArray(String[]::new));
    }

    private void listen(
            @Nullable String name, @Nullable IBinder service, IClientCallback callback, boolean hadClients) {
        run(caller -> manager.clients.listen(
                own(caller, name, service, IllegalArgumentException::new), callback, hadClients));
    }

    private IBinder checkAdder(Caller caller, @Nullable String key, @Nullable IBinder service) {
        manager.access.check(caller, Permission.ADD, key);
        if (service == null) {
            throw new IllegalArgumentException("Cannot register null as " + quoted(key));
        }
        return service;
    }

    /** The registration of this name and object, which must be the caller's. */
    private Registration own(
            Caller caller,
            @Nullable String name,
            @Nullable IBinder service,
            Function<String, RuntimeException> mismatch) {
        manager.access.check(caller, Permission.ADD, name);
        Registration registration = manager.registry.get(name);
        if (registration == null) {
            throw mismatch.apply("No service is registered as " + quoted(name));
        }
        if (!registration.owner.equals(caller)) {
            throw new UnsupportedOperationException(
                    "Only the process that registered " + quoted(name) + " may do this");
        }
        if (!registration.service.equals(service)) {
            throw mismatch.apply("Another object is registered as " + quoted(name));
        }
        return registration;
    }

    private <T extends @Nullable Object> T locked(Function<Caller, T> request) {
        Caller caller = callers.get();
        try {
            synchronized (manager) {
                return request.apply(caller);
            }
        } catch (VirtualMachineError halfDone) {
            // The caller takes that for this manager's death, and registers all that it has again.
            if (caller.peer() != null) {
                caller.peer().fail(halfDone);
            }
            throw halfDone;
        }
    }

    private void run(Consumer<Caller> request) {
        locked(caller -> {
            request.accept(caller);
            return caller;
        });
    }

    private static String checkKey(@Nullable String key) {
        Names.check(key == null ? null : Names.subject(key));
        return Objects.requireNonNull(key);
    }

    private static <T> T given(@Nullable T argument, String what) {
        return Objects.requireNonNull(argument, "The " + what + " is null");
    }

    private static String quoted(@Nullable String name) {
        return "'" + Printable.of(name) + "'";
    }

    private static ServiceDebugInfo debugInfo(Registration registration) {
        ServiceDebugInfo info = new ServiceDebugInfo();
        info.name = registration.key;
        info.debugPid = registration.owner.pid();
        return info;
    }
}

package io.jbinder.servicemanager.internal.registry;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.servicemanager.internal.policy.Permission;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.protocol.Names;
import io.jbinder.servicemanager.internal.protocol.Publication;
import io.jbinder.servicemanager.internal.support.Caller;
import io.jbinder.servicemanager.internal.support.Courier;
import io.jbinder.servicemanager.internal.support.DeathWatch;
import io.jbinder.servicemanager.internal.support.Lane;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules of the service manager. {@link ManagerStub} checks who may call what. */
public final class Manager {
    final Access access;
    final Registry registry;
    final Subscriptions subscriptions;
    final Sessions sessions;
    final ClientTracker clients;
    final Demands demands;
    final ManagerOptions options;

    /** For processes that have attached; handle 0's proxy is shared with users, who may release it. */
    final IServiceManager privateEntrance;

    private final IServiceManager ownEntrance = new ManagerStub(this, () -> Caller.SELF);
    private final Lane timer = new Lane("manager");
    /** A full heap must not end the ticks. */
    private final Chore nextTick = new Chore(this::scheduleTick);

    private Manager(ProcessSeam process, ManagerOptions options) {
        Courier courier = new Courier(timer);
        DeathWatch deaths = new DeathWatch(this, options.dedicated());
        this.options = options;
        this.access = new Access(options.policy());
        this.registry = new Registry(deaths);
        this.subscriptions = new Subscriptions(deaths, courier);
        this.sessions = new Sessions(process.id(), deaths, courier);
        this.clients = new ClientTracker(deaths, courier, sessions);
        this.demands = new Demands(this, options.starter(), subscriptions);
        this.privateEntrance = new ManagerStub(this, () -> Caller.of(process));
    }

    /** Makes the process handle 0 until it closes, and returns the manager as the process itself calls it. */
    public static IServiceManager start(BinderProcess facade, ManagerOptions options) {
        ProcessSeam process = ProcessSeam.of(facade);
        Manager manager = new Manager(process, options);
        ManagerStub root = new ManagerStub(manager, () -> Caller.of(process));
        // Calls that come at once wait here until the manager is whole.
        synchronized (manager) {
            facade.becomeContextManager(root);
            root.addOwnName();
            if (options.starter() != null) {
                options.starter().begin();
            }
        }
        process.whenClosed(manager.timer::close);
        manager.nextTick.run();
        return manager.ownEntrance;
    }

    @Nullable
    IBinder find(Caller caller, @Nullable String name, boolean start) {
        if (name == null || !Names.isValid(name) || !access.allows(caller, Permission.FIND, name)) {
            return null;
        }
        Registration found = registry.get(name);
        if (found == null) {
            if (start && !access.isIsolated(caller)) {
                demands.raise(name);
            }
            return null;
        }
        if (!found.allowIsolated && access.isIsolated(caller)) {
            return null;
        }
        clients.onHandedOut(found, caller);
        return found.service;
    }

    /** False if a restored publication finds its key taken. */
    boolean add(Caller caller, String key, IBinder service, Publication request, boolean restored) {
        Registration added = new Registration(key, service, caller, request, this::remove);
        Registration earlier = registry.get(key);
        boolean renewal = earlier != null && added.isRenewalOf(earlier);
        if (earlier != null && earlier.lives()) {
            if (restored) {
                return renewal;
            }
            checkTakeOver(caller, earlier);
        }
        registry.put(added);
        if (earlier != null && renewal) {
            clients.onRenewed(earlier, added);
        } else if (earlier != null) {
            retire(earlier);
        }
        demands.onRegistered(key);
        subscriptions.to(key).forEach(subscription -> announce(added, subscription));
        return true;
    }

    void remove(Registration registration) {
        if (registry.remove(registration)) {
            retire(registration);
            demands.onRemoved(registration.key);
        }
    }

    /** Removes all that the process has registered, but the manager's own name. */
    void removeAllOf(Caller owner) {
        registry.after("")
                .filter(each -> each.owner.equals(owner) && !each.key.equals(Names.MANAGER))
                .toList()
                .forEach(this::remove);
    }

    void subscribe(Caller caller, String key, IBinder callback, Subscriptions.Kind kind) {
        Subscriptions.Subscription added = subscriptions.add(caller, key, callback, kind);
        Registration present = registry.get(key);
        if (added != null && present != null) {
            announce(present, added);
        } else if (added != null && added.wantsStart()) {
            demands.raise(key);
        }
    }

    Stream<Registration> listed(Caller caller, String after) {
        access.checkForSomeName(caller, Permission.LIST);
        return registry.after(after)
                .filter(each -> Names.isValid(each.key) && access.allows(caller, Permission.LIST, each.key));
    }

    private void checkTakeOver(Caller caller, Registration holder) {
        if (holder.key.equals(Names.MANAGER)) {
            throw new SecurityException("The name '" + Names.MANAGER + "' is the service manager's own");
        }
        if (holder.owner.uid() != caller.uid() && !access.allows(caller, Permission.REPLACE, holder.key)) {
            throw new SecurityException(caller + " may not take '" + Names.subject(holder.key) + "' from "
                    + holder.owner + ", which is alive: the service manager's policy does not allow it to replace");
        }
    }

    private void announce(Registration registration, Subscriptions.Subscription subscription) {
        clients.onHandedOut(registration, subscription.caller);
        subscription.announce(registration.service);
    }

    private void retire(Registration registration) {
        clients.onRemoved(registration);
        sessions.announceWithdrawal(registration);
    }

    private void scheduleTick() {
        timer.after(options.tick(), this::tick);
    }

    private synchronized void tick() {
        nextTick.run();
        sessions.sweep();
        clients.tick();
    }
}

package io.jbinder.servicemanager.internal.client;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.internal.inspect.Inspector;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.registry.Manager;
import io.jbinder.servicemanager.internal.registry.ManagerOptions;
import io.jbinder.servicemanager.internal.support.Courier;
import io.jbinder.servicemanager.internal.support.Lane;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** All that one process has to do with the manager. There is one for each process. */
public final class Client {
    private final ProcessSeam process;
    private final ManagerLink link;
    private final Lane callbacks;
    private final Courier courier;
    private final Publications publications;
    private final Notifications notifications;
    private final Inspector inspector;
    private final Set<Waiter> waiters = ConcurrentHashMap.newKeySet();

    private Client(ProcessSeam process) {
        this.process = process;
        this.link = new ManagerLink(process, this::greet, this::restore);
        this.callbacks = Lane.of(process, "callbacks");
        this.courier = new Courier(Lane.of(process, "courier"));
        this.publications = new Publications(process, link, courier, callbacks);
        this.notifications = new Notifications(link, callbacks);
        this.inspector = new Inspector(process);
        process.beforeShutdown(publications::withdrawAll);
    }

    public static Client of(BinderProcess facade) {
        ProcessSeam process = ProcessSeam.of(facade);
        return process.attachment(Client.class, () -> new Client(process));
    }

    public void host(ManagerOptions options) {
        link.useHosted(Manager.start(process.facade(), options));
    }

    /** Has the process become the manager whenever the world has none, until it begins to shut down. */
    public void standBy(ManagerOptions options) {
        process.beforeShutdown(deadline -> link.standBy(null));
        link.standBy(() -> Manager.start(process.facade(), options));
    }

    public ProcessSeam process() {
        return process;
    }

    public ManagerLink link() {
        return link;
    }

    /** Where users' callbacks run, so that they can hold up neither the manager nor the library's own thread. */
    public Lane callbacks() {
        return callbacks;
    }

    public Courier courier() {
        return courier;
    }

    public Publications publications() {
        return publications;
    }

    public Notifications notifications() {
        return notifications;
    }

    /** The object that the manager has under the name, which may be dead. */
    @Nullable
    IBinder find(String name) {
        return link.ask(manager -> Optional.ofNullable(manager.checkService(name)))
                .orElse(null);
    }

    public String[] list(int dumpPriority) {
        return link.ask(manager -> {
            List<String> names = new ArrayList<>();
            String[] page = manager.listServicesAfter(dumpPriority, "");
            while (page.length > 0) {
                Collections.addAll(names, page);
                page = manager.listServicesAfter(dumpPriority, page[page.length - 1]);
            }
            return names.toArray(String[]::new);
        });
    }

    Set<Waiter> waiters() {
        return waiters;
    }

    private IServiceManager greet(IServiceManager manager) throws RemoteException {
        return manager.attach(publications, inspector);
    }

    private void restore(IServiceManager manager) throws RemoteException {
        publications.restore(manager);
        notifications.restore(manager);
        for (Waiter waiter : waiters) {
            waiter.restore(manager);
        }
    }
}

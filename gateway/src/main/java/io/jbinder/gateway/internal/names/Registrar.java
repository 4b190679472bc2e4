package io.jbinder.gateway.internal.names;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.seam.ObjectName;
import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.client.Publications;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the imported names in the service manager, on a thread of its own. Of several offers for a name, the oldest
 * stands until it is withdrawn. No method waits.
 */
public final class Registrar implements AutoCloseable {
    private static final long RETRY_MS = 1000;

    /** What one link has for a name. Its object stays in use until {@link #letGo}. */
    public interface Offer {
        String source();

        /** It may have to open a process. */
        ObjectName object() throws RemoteException;

        void letGo();
    }

    private record Standing(Offer offer, BinderProxy proxy) {}

    private final RelayProcess home;
    private final Publications publications;
    private final Consumer<String> log;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(task -> Threads.newDaemon("binder:gateway-names", task));

    // For that thread only.
    private final Map<String, List<Offer>> offers = new HashMap<>();
    private final Map<String, Standing> standing = new HashMap<>();
    private final Set<String> retrying = new HashSet<>();

    public Registrar(BinderProcess home, Consumer<String> log) {
        this.home = new RelayProcess(home);
        this.publications = Client.of(home).publications();
        this.log = log;
    }

    /** The new offer takes the place of the old, which is the same link's. Either may be null. */
    public void replace(String name, @Nullable Offer old, @Nullable Offer next) {
        after(0, () -> {
            List<Offer> line = offers.computeIfAbsent(name, none -> new ArrayList<>());
            int place = old == null ? line.size() : line.indexOf(old);
            line.remove(old);
            if (next != null) {
                line.add(place, next);
            }
            if (line.isEmpty()) {
                offers.remove(name);
            }
            settle(name);
            if (old != null) {
                old.letGo();
            }
        });
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private void settle(String name) {
        Offer first = offers.getOrDefault(name, List.of()).stream().findFirst().orElse(null);
        Standing before = standing.get(name);
        if (Objects.equals(first, before == null ? null : before.offer())) {
            return;
        }
        try {
            if (first == null) {
                publications.withdraw(name);
                standing.remove(name);
                log.accept("'" + name + "' has gone");
            } else {
                BinderProxy proxy = home.claim(first.object());
                publications.add(name, proxy, false, ServiceManager.DUMP_FLAG_PRIORITY_DEFAULT);
                standing.put(name, new Standing(first, proxy));
                log.accept("Imported '" + name + "' from " + first.source());
            }
            // An object may have several names, and has one proxy.
            if (before != null
                    && standing.values().stream().noneMatch(each -> each.proxy().equals(before.proxy()))) {
                before.proxy().release();
            }
        } catch (RemoteException | RuntimeException e) {
            if (!thread.isShutdown()) {
                log.accept("Cannot " + (first == null ? "withdraw '" : "import '") + name + "': " + e.getMessage());
                retry(name);
            }
        }
    }

    private void retry(String name) {
        if (retrying.add(name)) {
            after(RETRY_MS, () -> {
                retrying.remove(name);
                settle(name);
            });
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Its tasks report their own failures.
    private void after(long delayMs, Runnable task) {
        try {
            thread.schedule(task, delayMs, TimeUnit.MILLISECONDS);
        } catch (RejectedExecutionException closed) {
            // The names go with the gateway's process.
        }
    }
}

package io.jbinder.servicemanager.internal.endpoint;

import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.servicemanager.internal.client.Client;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** The services that one process keeps in child JVMs. Safe for any thread. */
public final class Children {
    private final Client client;
    private final ProcessSeam process;
    private final String world;
    private final Duration patience;
    private final Set<ChildService> services = ConcurrentHashMap.newKeySet();
    private final AtomicInteger lastNumber = new AtomicInteger();

    /** The world is as its driver names it: an absolute path, unless it is embedded. */
    public Children(Client client, String world, Duration patience) {
        this.client = client;
        this.process = client.process();
        this.world = world;
        this.patience = patience;
    }

    /** Returns once the service is ready, with a binder that starts it again after it has ended. */
    public IBinder start(Class<?> type, Class<?> implementation, List<String> options) {
        if (!Path.of(world).isAbsolute()) {
            throw new IllegalStateException("A child JVM cannot join an embedded driver. "
                    + "Use Endpoint.open(), or Endpoint.open(Driver.at(directory))");
        }
        String name = "child." + HexFormat.of().toHexDigits(process.id()) + "." + lastNumber.incrementAndGet();
        String description = "the child JVM of " + implementation.getName();
        ProcessBuilder command = ChildCommand.of(world, name, type, implementation, options);
        ChildService service = new ChildService(client, name, description, command, patience);
        IBinder binder = process.lasting(description, patience, service);
        services.add(service);
        boolean ready = false;
        try {
            // After the service was added: a close that this misses dismisses it.
            process.checkOpen();
            ProcessSeam.present(binder);
            ready = true;
            return binder;
        } catch (DeadObjectException e) {
            throw new IllegalStateException(e.getMessage(), e);
        } catch (RemoteException e) {
            throw new IllegalStateException("Gave up waiting for " + description + " to start", e);
        } finally {
            if (!ready) {
                service.dismiss();
                service.endBy(Deadlines.after(Duration.ZERO));
                services.remove(service);
            }
        }
    }

    /** Tells all to end, and does not wait. */
    public void dismiss() {
        services.forEach(ChildService::dismiss);
    }

    /** Waits for all to end, and kills those that take too long. */
    public void end() {
        dismiss();
        long deadline = ChildJvm.deadlineToEnd();
        services.forEach(service -> service.endBy(deadline));
    }
}

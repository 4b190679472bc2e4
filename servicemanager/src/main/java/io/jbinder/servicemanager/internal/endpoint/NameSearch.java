package io.jbinder.servicemanager.internal.endpoint;

import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.client.Lookup;
import org.jspecify.annotations.Nullable;

/** Finds a service by its name, which must be valid. */
public final class NameSearch implements ProcessSeam.Search {
    private final Client client;
    private final ProcessSeam process;
    private final String name;

    public NameSearch(Client client, String name) {
        this.client = client;
        this.process = client.process();
        this.name = name;
    }

    @Override
    public @Nullable IBinder find() throws DeadObjectException {
        IBinder found;
        try {
            found = Lookup.waitFor(client, name);
        } catch (IllegalStateException failure) {
            if (process.isClosed() || Deadlines.isOver(ProcessSeam.threadDeadline())) {
                return null;
            }
            throw new DeadObjectException("The call did not run. " + failure.getMessage());
        }
        if (found == null && !Thread.currentThread().isInterrupted()) {
            throw new SecurityException("The service manager's policy does not let this user find '" + name + "'");
        }
        return found;
    }
}

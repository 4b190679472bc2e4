package io.jbinder.servicemanager.internal.client;

import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.protocol.IWaiter;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Hears of each object that is registered under a key, from {@link #open} to {@link #close} and from any manager.
 * Its callbacks may run under the manager's monitor, and must not wait.
 */
public abstract class Waiter extends IWaiter.Stub implements SystemWork {
    private final Client client;
    private final String key;
    private final boolean start;
    private volatile @Nullable IServiceManager subscribedAt;
    private volatile boolean closed;

    protected Waiter(Client client, String key, boolean start) {
        this.client = client;
        this.key = key;
        this.start = start;
    }

    /** Returns whether the key is registered or declared. Close the waiter whatever the outcome. */
    public final boolean open() {
        AtomicBoolean known = new AtomicBoolean();
        client.link().change(manager -> {
            known.set(subscribe(manager));
            client.waiters().add(this);
        });
        return known.get();
    }

    /** Never waits. Call it with no lock held. */
    public final void close() {
        closed = true;
        client.waiters().remove(this);
        IServiceManager manager = subscribedAt;
        if (manager != null) {
            client.courier().post(manager.asBinder(), this, () -> manager.stopAwaiting(key, this));
        }
    }

    @Override
    public abstract void onStartFailed(String cause);

    final void restore(IServiceManager manager) throws RemoteException {
        try {
            subscribe(manager);
        } catch (RuntimeException refused) {
            onStartFailed("the new service manager refused: " + refused.getMessage());
        }
    }

    private boolean subscribe(IServiceManager manager) throws RemoteException {
        subscribedAt = manager;
        boolean known = manager.await(key, this, start);
        if (closed) {
            close();
        }
        return known;
    }
}

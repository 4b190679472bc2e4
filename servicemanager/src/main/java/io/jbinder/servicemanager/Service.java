package io.jbinder.servicemanager;

import io.jbinder.engine.BinderProcess;
import io.jbinder.parcel.IBinder;
import org.jspecify.annotations.Nullable;

/**
 * A service with no public name, which lives while clients are bound to it with {@link
 * ServiceManager#BIND_AUTO_CREATE}. A {@link ServiceHost} creates it.
 *
 * <p>These methods run one at a time, on one thread for the whole package. Calls to the object from {@link #onBind}
 * run on the thread pool. What {@link #onCreate} or {@link #onBind} throws reaches the waiting clients as the cause.
 */
public abstract class Service {
    private @Nullable BinderProcess process;

    protected Service() {}

    /** Called before any other method. */
    public void onCreate() {}

    /** Returns the object for all clients with this action. Called once for each action while the service lives. */
    public abstract @Nullable IBinder onBind(Intent intent);

    /** The last client with this action has gone. Return true to get {@link #onRebind} when another comes. */
    public boolean onUnbind(Intent intent) {
        return false;
    }

    /** A client has come after {@link #onUnbind} returned true. It gets the same object as earlier ones. */
    public void onRebind(Intent intent) {}

    /** The last call. A later client gets a new instance. */
    public void onDestroy() {}

    /**
     * The process that hosts this service.
     *
     * @throws IllegalStateException in the constructor
     */
    protected final BinderProcess process() {
        if (process == null) {
            throw new IllegalStateException("The service has no process until onCreate");
        }
        return process;
    }

    final Service hostedBy(BinderProcess host) {
        process = host;
        return this;
    }
}

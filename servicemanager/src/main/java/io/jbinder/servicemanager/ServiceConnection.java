package io.jbinder.servicemanager;

import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.jvm.Log;

/** A client's view of a binding. Its methods run one at a time on the process's callback thread. */
public interface ServiceConnection {
    /** The service is ready: at first, and again after each {@link #onServiceDisconnected}. */
    void onServiceConnected(ComponentName name, IBinder service);

    /** The service has crashed or been destroyed. The binding stands, and connects again when it is back. */
    void onServiceDisconnected(ComponentName name);

    /** The binding will never connect again. Unbind, and bind anew to try once more. */
    default void onBindingDied(ComponentName name) {}

    /** The same notice with its cause. By default it logs the cause and calls {@link #onBindingDied(ComponentName)}. */
    default void onBindingDied(ComponentName name, String cause) {
        Log.warn("Cannot bind to " + name + ": " + cause);
        onBindingDied(name);
    }

    /** {@link Service#onBind} returned null. The binding still keeps the service alive. */
    default void onNullBinding(ComponentName name) {}
}

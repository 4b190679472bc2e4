package io.jbinder.engine.internal.objects;

import io.jbinder.parcel.RemoteException;

/** A {@code Binder} of the library's own that waits for one oneway call, and would wait for ever if that were lost. */
public interface Expectant {
    /** The oneway call by which it tells a service that it waits no longer. The service's engine answers it. */
    int CANCEL_TRANSACTION = 0x5f434e43;

    /** The call has arrived, and could not be received. It runs as a death notice does. */
    void onLost(RemoteException why);

    /** The oneway calls that had arrived for it have run, or have been given up. */
    void onNoneWaiting();

    /** The last process that held it has let go. It runs on the thread that reads a ring, and must not wait. */
    default void onReleased() {}
}

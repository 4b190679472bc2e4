package io.jbinder.engine;

import io.jbinder.parcel.IBinder;

/**
 * An object in another process. Every {@link IBinder} that a process receives from another is one of these, and a
 * process has one for each object. Only the engine implements this interface.
 */
public interface BinderProxy extends IBinder {
    /** The process that holds this proxy. */
    BinderProcess process();

    /**
     * Lets go of the object now, without waiting for the collector. The proxy is shared by the whole process: from
     * here on its calls fail for every user, and its death links are gone. If the object arrives again, it gets a new
     * proxy. Calls under way and parcels that carry the object are not affected.
     */
    void release();

    /** A reference that does not keep the object alive. */
    WeakBinder weak();
}

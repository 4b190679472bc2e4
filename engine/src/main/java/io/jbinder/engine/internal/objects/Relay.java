package io.jbinder.engine.internal.objects;

import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;

/**
 * A {@code Binder} that stands for an object of another host. It gets every call, even a ping, and is told exactly how
 * long it is in use, since its owner cannot wait for this JVM's collector.
 */
public interface Relay extends IBinder, Expectant {
    /** Metadata is still in the request, and the flags say so. */
    void relay(int code, int flags, Parcel data, Parcel reply);

    /** A parcel carries it, or it has got its first holder. Called under the engine's locks, as the next two are. */
    void pin();

    void unpin();

    /** Whether it has been given back, so that no weak reference may revive it. */
    boolean isRetired();
}

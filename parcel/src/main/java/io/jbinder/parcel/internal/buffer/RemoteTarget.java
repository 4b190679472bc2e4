package io.jbinder.parcel.internal.buffer;

/** What a parcel needs of a proxy. The engine's proxies implement it. */
public interface RemoteTarget {
    /** The arena in which parcels for this target are written. */
    Placement placement();

    /** A table entry that keeps the remote object referenced for as long as the parcel carries it. */
    BinderObject carry();

    /** The number by which the holding process knows the object. */
    int handle();
}

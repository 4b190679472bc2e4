package io.jbinder.parcel.internal.buffer;

import io.jbinder.platform.internal.arena.Block;

/** Memory that the engine lends to one parcel. It stays mapped until {@link #release()}. */
public interface Lease {
    long address();

    int capacity();

    /** The memory of which this is a part. */
    Block block();

    /** False for received memory, and for memory that a peer may still be reading. */
    boolean isWritable();

    /** Gives the memory back. Called once, from any thread. */
    void release();
}

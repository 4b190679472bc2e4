package io.jbinder.engine.internal.flow;

import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;

/**
 * A parcel's objects, in the form in which one peer is sent them. Whatever they need to stay valid is held for them.
 */
public interface Cargo {
    /** Who knows what the objects are. */
    interface Packer {
        /** The parcel must stay as it is until the result has been sent, or detached. */
        Cargo pack(ParcelBuffer parcel, Peer receiver) throws RemoteException;
    }

    /** As {@link ObjectTableLayout} has it. */
    long[] table();

    int[] descriptors();

    /** Takes holds of its own, so that the parcel may go. {@link #close} gives them up. */
    void detach();

    /** For objects that were not sent after all. */
    void undo();

    void close();
}

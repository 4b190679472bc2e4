package io.jbinder.engine;

import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.SlotReader;
import io.jbinder.parcel.SlotWriter;

/**
 * A call that a generated proxy has begun through {@link StubSupport}. Other code has no use for it, and only the
 * engine implements it. The thread that began it writes the arguments, transacts once, reads the result, and ends it.
 */
public interface SlotCall {
    /** The arguments, without an interface token. */
    SlotWriter arguments();

    /** Sends the call, and returns and throws as {@code IBinder.transact} does. */
    boolean transact() throws RemoteException;

    /** The reply, once a two-way call has been transacted. */
    SlotReader reply();

    /** Gives back all that the call holds. It belongs in a {@code finally}. */
    void end();
}

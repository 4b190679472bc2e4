package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.BinderProxy;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.util.concurrent.CompletionStage;

/** A proxy, as futures and lists of callbacks need it. */
public interface CallbackHost extends BinderProxy {
    /** Starts the pool of its process, unless the application serves from its own loop and expects no other thread. */
    void ensureCallbacksRun();

    /** Whether its object lives in the process whose call this thread is serving. */
    boolean belongsToCaller();

    /** False until its owner is connected and has counted this process, and once that is dead. */
    boolean isConnected();

    /** Waits until it is, or is dead. False if the deadline passed first, or the thread was interrupted. */
    boolean awaitSettled();

    /** The deadline of a call that this thread makes on it now. */
    long callDeadline();

    /** A two-way {@code transact} that asks for a future's result. For interceptors, the call ends with that. */
    boolean request(int code, Parcel data, Parcel reply, CompletionStage<?> result) throws RemoteException;

    /** Counts the futures whose results are due to its owner. A shutdown waits for them. */
    void countResultsOwed(int delta);

    /** Closes the channel to its owner, which is the last way to end that process's wait. It needs no memory. */
    void fail(Throwable cause);
}

package io.jbinder.engine;

import io.jbinder.parcel.RemoteException;

/**
 * The calling thread was interrupted, and still has its interrupt status. The call may have run, or may still run,
 * once; its reply is dropped.
 */
public final class CallInterruptedException extends RemoteException {
    private static final long serialVersionUID = 1;

    public CallInterruptedException(String message) {
        super(message);
    }
}

package io.jbinder.engine;

import io.jbinder.parcel.RemoteException;

/**
 * The calling thread was interrupted, and still has its interrupt status. The call is dropped unless it has begun, so
 * it runs at most once.
 */
public final class CallInterruptedException extends RemoteException {
    private static final long serialVersionUID = 1;

    public CallInterruptedException(String message) {
        super(message);
    }
}

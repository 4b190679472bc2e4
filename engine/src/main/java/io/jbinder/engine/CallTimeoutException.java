package io.jbinder.engine;

import io.jbinder.parcel.RemoteException;

/** A call passed its {@link Deadline}. It is dropped unless it has begun, so it runs at most once. */
public final class CallTimeoutException extends RemoteException {
    private static final long serialVersionUID = 1;

    public CallTimeoutException(String message) {
        super(message);
    }
}

package io.jbinder.engine;

import io.jbinder.parcel.RemoteException;

/** A call passed its {@link Deadline}. It may have run, or may still run, once; its reply is dropped. */
public final class CallTimeoutException extends RemoteException {
    private static final long serialVersionUID = 1;

    public CallTimeoutException(String message) {
        super(message);
    }
}

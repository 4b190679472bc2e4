package io.jbinder.parcel;

import org.jspecify.annotations.Nullable;

/** The process of the called object is gone. The proxy never works again. */
public class DeadObjectException extends RemoteException {
    private static final long serialVersionUID = 1;

    public DeadObjectException() {}

    public DeadObjectException(@Nullable String message) {
        super(message);
    }
}

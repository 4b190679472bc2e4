package io.jbinder.parcel;

import org.jspecify.annotations.Nullable;

/** A call did not complete, or its handler threw an exception that a parcel cannot carry. */
public class RemoteException extends Exception {
    private static final long serialVersionUID = 1;

    public RemoteException() {}

    public RemoteException(@Nullable String message) {
        super(message);
    }

    public RemoteException(@Nullable String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Throws this exception as the cause of an unchecked one. The result type lets a caller write {@code throw}. */
    public RuntimeException rethrowAsRuntimeException() {
        throw new RuntimeException(this);
    }
}

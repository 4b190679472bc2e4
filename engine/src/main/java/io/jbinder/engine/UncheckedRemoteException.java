package io.jbinder.engine;

import io.jbinder.parcel.RemoteException;
import java.util.Objects;

/** A {@link RemoteException} in a method of a {@link BinderInterface} that does not declare it. */
public final class UncheckedRemoteException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UncheckedRemoteException(RemoteException cause) {
        super(Objects.requireNonNull(cause, "cause"));
    }

    @Override
    public synchronized RemoteException getCause() {
        return (RemoteException) Objects.requireNonNull(super.getCause());
    }
}

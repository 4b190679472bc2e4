package io.jbinder.parcel;

import org.jspecify.annotations.Nullable;

/** A request or a reply can never fit its receiver's region. The proxy stays usable. */
public class TransactionTooLargeException extends RemoteException {
    private static final long serialVersionUID = 1;

    public TransactionTooLargeException() {}

    public TransactionTooLargeException(@Nullable String message) {
        super(message);
    }
}

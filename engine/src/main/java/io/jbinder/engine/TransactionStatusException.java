package io.jbinder.engine;

import io.jbinder.parcel.RemoteException;

/**
 * A call ended with a Binder status code in place of a reply.
 *
 * <p>A handler may throw this to send the status alone, as a native service does. The caller then gets what Android
 * maps that status to, such as {@link IllegalArgumentException} for -22, and this class where there is no mapping.
 */
public final class TransactionStatusException extends RemoteException {
    /** The driver refused the call; the message says why. The target may well be alive. */
    public static final int FAILED_TRANSACTION = 0x80000002;

    private static final long serialVersionUID = 1;

    private final int status;

    public TransactionStatusException(int status, String message) {
        super(message);
        this.status = status;
    }

    public int status() {
        return status;
    }
}

package io.jbinder.servicemanager.internal.client;

import io.jbinder.parcel.DeadObjectException;

/** No manager answered in time. The message says why, and what to do. */
final class NoManagerException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    NoManagerException(DeadObjectException cause) {
        super(cause.getMessage(), cause);
    }
}

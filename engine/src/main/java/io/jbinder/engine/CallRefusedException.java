package io.jbinder.engine;

import io.jbinder.parcel.DeadObjectException;

/**
 * The call did not run and never will, because the process of its object is {@linkplain BinderProcess#shutdown shutting
 * down} or has done so. It is safe to send the call again, to that process's successor.
 */
public final class CallRefusedException extends DeadObjectException {
    private static final long serialVersionUID = 1;

    public CallRefusedException(String message) {
        super(message);
    }
}

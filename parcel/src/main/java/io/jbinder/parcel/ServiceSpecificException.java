package io.jbinder.parcel;

import org.jspecify.annotations.Nullable;

/** An error that a service defines. Its code and message reach the caller. */
public class ServiceSpecificException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The service's own number for the error. */
    public final int errorCode;

    public ServiceSpecificException(int errorCode) {
        this(errorCode, null);
    }

    public ServiceSpecificException(int errorCode, @Nullable String message) {
        super(message);
        this.errorCode = errorCode;
    }

    @Override
    @SuppressWarnings("OverrideThrowableToString") // The message travels, and must not gain the code at each hop.
    public String toString() {
        return super.toString() + " (code " + errorCode + ")";
    }
}

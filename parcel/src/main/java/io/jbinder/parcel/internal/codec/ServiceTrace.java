package io.jbinder.parcel.internal.codec;

import org.jspecify.annotations.Nullable;

/**
 * Stands in for an exception in another process, as the cause of what a call throws. It has that exception's text,
 * stack and cause, so that any logger prints them, and no class of the peer's choosing is loaded.
 */
public final class ServiceTrace extends Exception {
    private static final long serialVersionUID = 1;

    private final transient TraceCodec.@Nullable Declared declared;

    ServiceTrace(
            String text,
            StackTraceElement[] frames,
            @Nullable ServiceTrace cause,
            TraceCodec.@Nullable Declared declared) {
        super(text, cause);
        this.declared = declared;
        setStackTrace(frames);
    }

    /** Null unless the method declares the exception. Only the first of a chain says so. */
    public TraceCodec.@Nullable Declared declared() {
        return declared;
    }

    /** This thread's stack is not the one to show. */
    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }

    @Override
    @SuppressWarnings("OverrideThrowableToString") // The text begins with the name of the true class.
    public String toString() {
        return String.valueOf(getMessage());
    }
}

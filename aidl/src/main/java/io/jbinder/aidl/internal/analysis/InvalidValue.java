package io.jbinder.aidl.internal.analysis;

/** A literal or an operation that has no value. Whoever catches it knows where in the source it stands. */
final class InvalidValue extends Exception {
    private static final long serialVersionUID = 1L;

    InvalidValue(String message) {
        super(message, null, false, false);
    }
}

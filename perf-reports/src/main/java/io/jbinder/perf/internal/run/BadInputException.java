package io.jbinder.perf.internal.run;

/** Input that cannot be used. The message is meant for the user: it names the file or value, and the cause. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}

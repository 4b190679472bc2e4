package io.jbinder.cli.internal;

/** A failure that a command foresaw. Its message becomes one line on stderr. */
public final class CommandException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public CommandException(String message) {
        super(message);
    }

    public CommandException(String message, Throwable cause) {
        super(message, cause);
    }
}

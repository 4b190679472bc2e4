package io.jbinder.parcel;

import org.jspecify.annotations.Nullable;

/** A parcel is truncated or malformed, or does not hold what its reader expects. */
public class BadParcelableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BadParcelableException(@Nullable String message) {
        super(message);
    }

    public BadParcelableException(@Nullable Exception cause) {
        super(cause);
    }

    public BadParcelableException(@Nullable String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}

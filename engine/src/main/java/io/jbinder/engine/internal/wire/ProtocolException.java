package io.jbinder.engine.internal.wire;

/** A peer did what no correct peer does. It costs the peer its channel. */
public final class ProtocolException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public ProtocolException(String message) {
        super(message);
    }
}

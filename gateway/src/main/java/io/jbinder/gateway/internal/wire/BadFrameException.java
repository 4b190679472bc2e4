package io.jbinder.gateway.internal.wire;

/** The peer has broken the protocol, which ends its link. The message says what it sent. */
public final class BadFrameException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BadFrameException(String sent) {
        super(sent);
    }
}

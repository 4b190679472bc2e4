package io.jbinder.engine.internal.flow;

/** Keeps the target of a call from being released before the call has been sent. */
public interface Pin {
    /** For a caller that already has a pin. */
    Pin pinAgain();

    /** Call it with no lock held. */
    void unpin();
}

package io.jbinder.engine.internal.flow;

/** Reads the peer's ring, which is where an {@link Outbox} learns of room that has been freed. */
public interface Feedback {
    /** Reads if that is easy. */
    void pollRing();

    /** Reads, or makes sure that the thread which is reading looks again. */
    void sweepRing();
}

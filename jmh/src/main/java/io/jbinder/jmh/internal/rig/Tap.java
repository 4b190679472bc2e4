package io.jbinder.jmh.internal.rig;

/** A server that answers one request with a stream of 64 B messages. It belongs to one thread. */
public interface Tap {
    /**
     * Asks for the {@link Words} of {@code count} seeds that follow this one, and waits until all have arrived.
     *
     * @throws Exception if a word was wrong, or a message was missing
     */
    void drain(long seed, int count) throws Exception;
}

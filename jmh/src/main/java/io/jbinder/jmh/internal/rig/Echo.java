package io.jbinder.jmh.internal.rig;

/** One caller's end of a transport. It belongs to one thread. */
@FunctionalInterface
public interface Echo {
    /** Writes the {@link Words} of this seed, waits for the answer, and throws unless every word of it is right. */
    void call(long seed) throws Exception;

    /** A running server. */
    @FunctionalInterface
    interface Endpoint {
        Echo newCaller() throws Exception;
    }
}

package io.jbinder.jmh.internal.rig;

/** The sending end of a one-way stream, whose receiver checks every word. It belongs to one thread. */
public interface Feed {
    /** The seeds are those that {@link Words#next} gives, starting after zero. Waits while the stream is full. */
    void send(long seed) throws Exception;

    /** How many messages the receiver has had so far, or -1 if one was wrong or out of order. */
    long received() throws Exception;
}

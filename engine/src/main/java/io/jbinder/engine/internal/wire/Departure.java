package io.jbinder.engine.internal.wire;

/** The steps of an orderly shutdown, as {@link SegmentLayout#DEPARTURE} shows them to a peer. It only ever grows. */
public final class Departure {
    public static final int NONE = 0;
    /** New calls are refused. A sender must refuse its oneway calls itself; those that it sends all the same run. */
    public static final int CLOSING = 1;
    /** The ring is read one last time. A record that is written from now on may be missed. */
    public static final int SEALED = 2;
    /** Every call that ran has its reply, and no other will run. */
    public static final int DONE = 3;

    private Departure() {}
}

package io.jbinder.parcel.internal.codec;

/**
 * The uid on whose behalf the current thread works. It rides in interface tokens, and nobody checks it.
 *
 * <p>A state is the uid in the low half, and one bit for whether this thread set it. Only such a uid is sent on.
 */
public final class WorkSource {
    /** The state of a thread with no work source. */
    public static final long UNSET = 0xffff_ffffL;

    static final int NO_UID = -1;

    private static final long SET_HERE = 1L << 32;
    private static final ThreadLocal<long[]> STATE = ThreadLocal.withInitial(() -> new long[] {UNSET});

    /** Spares most programs the thread-local. Not volatile: a thread has a state only after it wrote this itself. */
    private static boolean used;

    private WorkSource() {}

    /** Replaces this thread's state, and returns the one before. */
    public static long swap(long state) {
        if (!used) {
            if (state == UNSET) {
                return UNSET;
            }
            used = true;
        }
        long[] cell = STATE.get();
        long before = cell[0];
        cell[0] = state;
        return before;
    }

    /** The uid that this thread set or received, or -1. */
    public static int uid() {
        return (int) state();
    }

    /** Sets the uid for this thread's further calls, and returns a token for {@link #restore}. */
    public static long set(int uid) {
        return swap(SET_HERE | Integer.toUnsignedLong(uid));
    }

    public static void restore(long token) {
        swap(token);
    }

    /** Whether this thread's calls name a work source, and so need an interface token to carry it. */
    public static boolean isSent() {
        return outgoing() != NO_UID;
    }

    static int outgoing() {
        long state = state();
        return (state & SET_HERE) == 0 ? NO_UID : (int) state;
    }

    static void received(int uid) {
        swap(Integer.toUnsignedLong(uid));
    }

    private static long state() {
        return used ? STATE.get()[0] : UNSET;
    }
}

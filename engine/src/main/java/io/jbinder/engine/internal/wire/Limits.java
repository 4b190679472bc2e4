package io.jbinder.engine.internal.wire;

/**
 * What one process may have outstanding at another. A sender waits at these limits; a peer that passes one is broken.
 */
public final class Limits {
    /** Two-way calls without a reply, beside those in slots. */
    public static final int OPEN_CALLS = 65_536;

    /** Unfinished oneway calls, which may also take no more than half the region. */
    public static final int ONEWAYS = 65_536;

    /** Linux's limit for one message, and ours for all calls in flight, and again for all replies. */
    public static final int DESCRIPTORS = 253;

    /** So this many may have arrived that no parcel has taken yet. */
    public static final int DESCRIPTORS_WAITING = 2 * DESCRIPTORS;

    /** Calls in one chain. With direct dispatch they are all on one stack, which has room for this many. */
    public static final int DEPTH = 128;

    /** Commands that wait in private memory because the peer does not read its ring. */
    public static final int BACKLOG = 1 << 20;

    /** What a deferred message counts beside its bytes, so that small ones count too. */
    public static final int DEFERRED_OVERHEAD = 256;

    private static final int MIN_DEFERRED_BYTES = 16 << 20;

    private Limits() {}

    /** What a process keeps in private memory for a peer that has no room: of replies, and again of oneway calls. */
    public static long deferredBytes(int regionSize) {
        return Math.max(MIN_DEFERRED_BYTES, regionSize);
    }

    /** {@link #onewaysFit} for a peer that has closed, and left a {@link Will}. */
    public static boolean onewaysFitWithWill(long charges, int regionSize) {
        return onewayCount(charges) <= ONEWAYS + Will.size(regionSize) / DEFERRED_OVERHEAD
                && onewayBytes(charges) <= regionSize / 2 + Will.size(regionSize);
    }

    /** One oneway call, in the form in which both sides add them up: count in the high half, bytes in the low. */
    public static long onewayCharge(long footprint) {
        return onewayCharges(1, footprint);
    }

    /** The same for an inline payload, in fewer steps. */
    public static long inlineOnewayCharge(int size) {
        return onewayCharge(Math.max(Header.align(size), Long.BYTES));
    }

    public static long onewayCharges(long count, long bytes) {
        return (count << 32) + bytes;
    }

    public static long onewayBytes(long charges) {
        return charges & 0xffffffffL;
    }

    public static long onewayCount(long charges) {
        return charges >>> 32;
    }

    public static boolean onewaysFit(long charges, int regionSize) {
        return onewayCount(charges) <= ONEWAYS && onewayBytes(charges) <= regionSize / 2;
    }
}

package io.jbinder.gateway.internal.link;

import io.jbinder.engine.TransactionStatusException;

/**
 * What one link may have at once, in each direction. Both gateways know these.
 *
 * @param bytes in the requests of two-way calls; again in oneway calls that wait; and again in what waits to be written
 */
public record LinkLimits(int objects, long bytes) {
    static final int PROCESSES = 512;
    static final int NAMES = 10_000;

    /** Two-way calls. Each has a thread in both gateways. */
    public static final int CALLS = 1024;

    /** The cost of the oneway calls between two processes that may be on their way before the caller is slowed. */
    static final int WINDOW = 256 << 10;

    /** While a link's oneway calls cost less than this, those that a slowed caller has already made still go. */
    static final long PAST_WINDOWS = 64 << 20;

    private static final int OBJECTS = 100_000;
    private static final long BYTES = 256 << 20;

    /** For a gateway whose largest parcel has this size. */
    public static LinkLimits standard(int maxSize) {
        return new LinkLimits(OBJECTS, Math.max(BYTES, 4L * maxSize));
    }

    /** For a call that did not run, although its target may well be alive. */
    static TransactionStatusException refusal(String why) {
        return new TransactionStatusException(TransactionStatusException.FAILED_TRANSACTION, why);
    }
}

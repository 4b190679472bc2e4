package io.jbinder.jmh.internal.rig;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** What the receiver of a {@link Tap} has seen. One thread at a time adds to it, and another waits for the end. */
public final class Tally {
    private static final long LIMIT_SECONDS = 60;

    private final CompletableFuture<Long> total = new CompletableFuture<>();
    private long seed;
    private long messages;
    private long wrongBits;

    public Tally(long seed) {
        this.seed = seed;
    }

    /** The seed of the message that has just arrived. */
    public long nextSeed() {
        seed = Words.next(seed);
        return seed;
    }

    /** Counts that message, with the bits in which it differs from its seed's words. */
    public void add(long wrong) {
        wrongBits |= wrong;
        messages++;
    }

    public void complete() {
        total.complete(messages);
    }

    public void fail(Throwable failure) {
        total.completeExceptionally(failure);
    }

    public void await(int expected) throws Exception {
        Words.require(total.get(LIMIT_SECONDS, TimeUnit.SECONDS) == expected && wrongBits == 0);
    }
}

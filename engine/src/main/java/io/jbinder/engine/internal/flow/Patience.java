package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Limits;

/** What a oneway call does when its receiver has no room. To be deferred is to be kept in private memory. */
public enum Patience {
    /** It waits. */
    WAIT,
    /** It is deferred, or two processes that serve each other could both stand still. Past the limit it waits. */
    HANDLER,
    /** It is deferred for as much as a region holds, since a ring fills in a moment. Past that it fails. */
    TRY,
    /** The result of a future. It is deferred, fails only past a far higher limit, and passes a shutdown. */
    RESULT,
    /** The short notice that a future has failed. It is like a result, with some more room still. */
    LAST_WORD;

    private static final int RESULT_LIMITS = 16;

    /** Whether it belongs to a call that its receiver has made. */
    boolean answers() {
        return this == RESULT || this == LAST_WORD;
    }

    public boolean mayWait() {
        return this == WAIT || this == HANDLER;
    }

    /** It is deferred while the calls before it cost less than this. */
    long deferredLimit(int regionSize) {
        long usual = Limits.deferredBytes(regionSize);
        return switch (this) {
            case WAIT -> 0;
            case TRY -> regionSize;
            case HANDLER -> usual;
            case RESULT -> RESULT_LIMITS * usual;
            case LAST_WORD -> (RESULT_LIMITS + 2) * usual;
        };
    }
}

package io.jbinder.engine.internal.calls.thread;

import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Self;
import org.jspecify.annotations.Nullable;

/** On whose behalf a thread runs: the peer whose call it serves, unless a token has replaced that. */
public final class CallingIdentity {
    /** No token has this form, since no pid is negative. */
    public static final long NO_TOKEN = 1L << 31;

    private static final long EXPLICIT = 1L << 30;

    private @Nullable Peer caller;
    private long token = NO_TOKEN;

    CallingIdentity() {}

    /** The process whose call is being served. Unlike its pid, this is an identity. */
    public @Nullable Peer caller() {
        return caller;
    }

    public long token() {
        return token;
    }

    public void set(@Nullable Peer caller, long token) {
        // Storing a reference costs a barrier of the collector's.
        if (this.caller != caller) {
            this.caller = caller;
        }
        this.token = token;
    }

    public int pid() {
        return token == NO_TOKEN ? credentials().pid() : (int) (token & ~EXPLICIT);
    }

    public int uid() {
        return token == NO_TOKEN ? credentials().uid() : (int) (token >>> 32);
    }

    public boolean isExplicit() {
        return (token & EXPLICIT) != 0;
    }

    public @Nullable String securityLabel() {
        Linux.Credentials real = credentials();
        return !isExplicit() && pid() == real.pid() && uid() == real.uid() ? real.securityLabel() : null;
    }

    public long clear() {
        long earlier = pack(pid(), uid()) | (token & EXPLICIT);
        token = pack(Self.PID, Self.UID) | EXPLICIT;
        return earlier;
    }

    public void restore(long earlier) {
        token = earlier;
    }

    private Linux.Credentials credentials() {
        return caller == null ? Self.CREDENTIALS : caller.credentials();
    }

    private static long pack(int pid, int uid) {
        return (long) uid << 32 | Integer.toUnsignedLong(pid);
    }
}

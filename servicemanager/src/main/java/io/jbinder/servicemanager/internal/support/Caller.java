package io.jbinder.servicemanager.internal.support;

import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.engine.internal.support.Self;
import io.jbinder.engine.internal.thread.BinderThread;
import org.jspecify.annotations.Nullable;

/**
 * A process that makes a request. Two are equal only if they are the same process, whatever their pids.
 *
 * @param peer null for the serving process itself
 */
public record Caller(@Nullable Peer peer) {
    public static final Caller SELF = new Caller(null);

    /** Whoever called the handler that this thread runs for the process. */
    public static Caller of(LocalProcess process) {
        Peer peer = BinderThread.current().identity().caller();
        return peer != null && peer.process().equals(process) ? new Caller(peer) : SELF;
    }

    public boolean isSelf() {
        return peer == null;
    }

    public boolean isDead() {
        return peer != null && peer.isDead();
    }

    public int uid() {
        return peer == null ? Self.UID : peer.credentials().uid();
    }

    public int pid() {
        return peer == null ? Self.PID : peer.credentials().pid();
    }

    @Override
    public String toString() {
        return "uid " + Integer.toUnsignedString(uid()) + " (pid " + pid() + ")";
    }
}

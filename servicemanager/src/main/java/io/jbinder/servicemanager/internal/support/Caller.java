package io.jbinder.servicemanager.internal.support;

import io.jbinder.engine.internal.seam.Party;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.platform.internal.os.Self;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A process that makes a request. Two are equal only if they are the same process, whatever their pids.
 *
 * @param peer null for the serving process itself
 */
public record Caller(@Nullable Party peer) {
    public static final Caller SELF = new Caller(null);

    /** Whoever called the handler that this thread runs for the process. */
    public static Caller of(ProcessSeam process) {
        return new Caller(process.caller());
    }

    public boolean isSelf() {
        return peer == null;
    }

    public boolean isDead() {
        return peer != null && peer.isDead();
    }

    public boolean isRemote() {
        return peer != null && peer.isRemote();
    }

    public int uid() {
        return peer == null ? Self.UID : peer.uid();
    }

    public int pid() {
        return peer == null ? Self.PID : peer.pid();
    }

    // Written out, because for a record's own JDK 17 caches the component's class, and so keeps its loader.

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Caller that && Objects.equals(peer, that.peer);
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(peer);
    }

    @Override
    public String toString() {
        return "uid " + Integer.toUnsignedString(uid()) + " (pid " + pid() + ")";
    }
}

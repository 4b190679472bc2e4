package io.jbinder.engine.internal.seam;

import io.jbinder.engine.internal.flow.Peer;
import org.jspecify.annotations.Nullable;

/** Another process. Two are equal only if they are the same process, whatever their pids. */
public final class Party {
    private final Peer peer;

    Party(Peer peer) {
        this.peer = peer;
    }

    public long id() {
        return peer.id();
    }

    public int pid() {
        return peer.pid();
    }

    public int uid() {
        return peer.uid();
    }

    /** Whether it says that it stands in for a process of another host. Any process can say that. */
    public boolean isRemote() {
        return peer.credentials().remote();
    }

    public boolean isDead() {
        return peer.isDead();
    }

    /** Closes the channel to it after an error that may have left its request half done. It needs no memory. */
    public void fail(Error cause) {
        peer.fail(cause);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Party that && peer.equals(that.peer);
    }

    @Override
    public int hashCode() {
        return peer.hashCode();
    }
}

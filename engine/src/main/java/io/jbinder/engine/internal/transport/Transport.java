package io.jbinder.engine.internal.transport;

import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One process's membership of a world. Any thread may call. */
public interface Transport {
    /** The cause for a process that no longer exists. */
    String GONE = "it has ended";

    /** A world. */
    interface Factory {
        Transport join(Host host);
    }

    /** The process, as its transport sees it. */
    interface Host {
        long id();

        /** The size that this process wants of the regions that peers write to it. */
        int regionSize();

        int maxPeersPerUid();

        /** Who it is to its peers, in a world where no kernel says that. */
        Linux.Credentials credentials();

        /** Null unless the process stands in for one of another host. */
        default @Nullable Guise guise() {
            return null;
        }

        boolean isConnected(long peerId);

        /** Takes over a new channel, whichever side asked for it, even if it throws. */
        void attach(long peerId, Channel channel);

        /** A {@link #dial} has failed. */
        void unreachable(long peerId, String cause);

        /** A {@link #dial} goes on, but has met this obstacle. */
        void delayed(long peerId, String obstacle);

        /** The transport cannot go on. It must not need memory. */
        void fail(Throwable cause);
    }

    /** From here on the host may be called. */
    void start() throws IOException;

    /** Asks for a channel to the process, without waiting for it. The outcome goes to the {@link Host}. */
    void dial(long peerId);

    /**
     * The id of the process that last became the context manager. It may have died since.
     *
     * @throws DeadObjectException if there is none
     */
    long contextManager() throws DeadObjectException;

    /** Claims that role until {@link #close()}, or throws as {@code BinderProcess.becomeContextManager} says. */
    void becomeContextManager();

    /** What to tell a user who finds no context manager. */
    String noManagerAdvice();

    Sleepers sleepers();

    /** Leaves the world. Channels that were attached are the host's to close. It may be called again. */
    void close();
}

package io.jbinder.engine.internal.wire;

import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The part of a channel that is not memory. Any thread may call; nothing blocks; after close, all is ignored. */
public interface Link {
    /** Hears the other end, on any thread and on several at once. */
    interface Listener {
        void onBells(int count);

        /** The other end has gone. What it wrote before that is still valid. */
        void onHangUp();

        /** The other end broke the protocol, or this end met an error. */
        void onFailure(Throwable cause);
    }

    Linux.Credentials peer();

    /** Begins to deliver to the listener, starting with what has come so far. */
    void start(Listener listener);

    /** Makes somebody at the other end look at the channel. False if the system had no memory for that. */
    boolean ring();

    /** Sends copies of the descriptors, to be taken together. */
    void sendDescriptors(int[] fds) throws IOException;

    /**
     * Takes the next descriptors that were sent; none, if this process had no room for them.
     *
     * @throws ProtocolException if none were sent
     */
    int[] takeDescriptors();

    /** The other end's listener, if the two ends may call each other directly. */
    default @Nullable Listener neighbour() {
        return null;
    }

    /** It needs no memory to hang up. */
    void close();
}

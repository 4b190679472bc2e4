package io.jbinder.gateway.internal.net;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One gRPC call that streams messages both ways, for as long as a link lasts. For the {@link Loop} only. */
public interface Pipe {
    /** What happens to a pipe. */
    interface Events {
        void onMessage(byte[] message);

        /** {@link #isReady} has become true. */
        void onReady();

        void onClosed(String cause);
    }

    /** Call it before the loop does anything else. */
    void open(Events events);

    /** Whether the peer and the network keep up. */
    boolean isReady();

    void send(byte[] message);

    /** What has been sent still goes, if it can. */
    void close();

    /** That of the peer's certificate, or null in plain text. It is known once a message has come. */
    @Nullable
    String peerName() throws IOException;

    String address();
}

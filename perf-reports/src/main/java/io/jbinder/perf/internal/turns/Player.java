package io.jbinder.perf.internal.turns;

import java.io.EOFException;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/** A process's end of a {@link Referee}. Its last turn lasts until the process ends. For one thread at a time. */
public final class Player {
    private final @Nullable String socketFile;
    private @Nullable SocketChannel socket;

    /** Without a socket there is no referee, and it is always this player's turn. */
    public Player(@Nullable String socketFile) {
        this.socketFile = socketFile;
    }

    /** Ends this turn, and sleeps until the next. */
    public void awaitTurn() throws IOException {
        if (socketFile == null) {
            return;
        }
        if (socket == null) {
            socket = SocketChannel.open(UnixDomainSocketAddress.of(socketFile));
        }
        socket.write(ByteBuffer.allocate(1));
        if (socket.read(ByteBuffer.allocate(1)) < 0) {
            throw new EOFException("the run that hands out turns has ended");
        }
    }
}

package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.Link;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.os.ErrnoException;
import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** A link over a socket whose handshake is done. From then on each byte is a bell, or carries descriptors. */
public final class SocketLink implements Link {
    public static final byte BELL = 'B';
    public static final byte DESCRIPTORS = 'D';

    private final UnixSocket socket;
    private final Linux.Credentials peer;
    private final Reactor reactor;
    private final Runnable onClose;
    private final Queue<int[]> descriptors = new ConcurrentLinkedQueue<>();
    private volatile @Nullable Listener listener;
    private int descriptorsHeld;
    private boolean hungUp;
    private boolean closed;

    SocketLink(UnixSocket socket, Linux.Credentials peer, Reactor reactor, Runnable onClose) {
        this.socket = socket;
        this.peer = peer;
        this.reactor = reactor;
        this.onClose = onClose;
    }

    @Override
    public Linux.Credentials peer() {
        return peer;
    }

    @Override
    public void start(Listener started) {
        listener = started;
        try {
            synchronized (this) {
                if (!closed) {
                    reactor.watchBells(socket.fd(), this::hear);
                }
            }
        } catch (ErrnoException e) {
            Log.warn("Cannot watch the channel to pid " + peer.pid(), e);
            started.onHangUp();
        }
    }

    @Override
    public synchronized boolean ring() {
        return closed || socket.send(BELL) == 1;
    }

    @Override
    public synchronized void sendDescriptors(int[] fds) throws IOException {
        if (!closed) {
            socket.send(new byte[] {DESCRIPTORS}, fds);
        }
    }

    @Override
    public int[] takeDescriptors() {
        // They were sent before the record that asks for them, but nobody may have read the socket since.
        hear(false);
        synchronized (this) {
            int[] fds = descriptors.poll();
            if (fds == null) {
                throw new ProtocolException("a message without its descriptors");
            }
            descriptorsHeld -= Math.max(1, fds.length);
            return fds;
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            if (closed) {
                return;
            }
            closed = true;
            reactor.unwatch(socket.fd());
            socket.close();
            for (int[] fds = descriptors.poll(); fds != null; fds = descriptors.poll()) {
                Linux.closeAll(fds);
            }
        }
        try {
            onClose.run();
        } catch (OutOfMemoryError e) {
            // It only tidies the directory, which the next manager does too.
        }
    }

    private void hear(boolean hangUpReported) {
        Listener heard = Objects.requireNonNull(listener);
        try {
            int bells;
            boolean gone;
            synchronized (this) {
                bells = read(hangUpReported);
                gone = hungUp;
            }
            if (gone) {
                heard.onHangUp();
            } else if (bells > 0) {
                heard.onBells(bells);
            }
        } catch (Throwable e) {
            heard.onFailure(e);
        }
    }

    /** Empties the socket, and returns the bells in it. */
    private int read(boolean untilEnd) {
        int bells = 0;
        boolean more = !closed;
        while (more) {
            int count = socket.receive(UnixSocket.MAX_BYTES);
            hungUp |= count == UnixSocket.END;
            boolean carried = count > 0 && socket.receivedByte(count - 1) == DESCRIPTORS;
            keep(socket.takeDescriptors(), carried);
            for (int i = 0; i < (carried ? count - 1 : count); i++) {
                // A peer waits for the answer to one bell before it rings the next, which also bounds this loop.
                if (socket.receivedByte(i) != BELL || ++bells > 1) {
                    throw new ProtocolException("unexpected bytes on its socket");
                }
            }
            // A short read without descriptors has emptied the socket; asking again would cost each wake-up a call.
            more = carried || (untilEnd && count > 0);
        }
        return bells;
    }

    private void keep(int[] fds, boolean announced) {
        if (announced || fds.length > 0) {
            try {
                descriptors.add(fds);
            } catch (OutOfMemoryError e) {
                Linux.closeAll(fds);
                throw e;
            }
            descriptorsHeld += Math.max(1, fds.length);
            if (!announced || descriptorsHeld > Limits.DESCRIPTORS_WAITING) {
                throw new ProtocolException("more descriptors than its messages carry");
            }
        }
    }
}

package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.internal.channel.ProtocolException;
import io.jbinder.engine.internal.channel.Segment;
import io.jbinder.engine.internal.channel.SegmentLayout;
import io.jbinder.engine.internal.support.Self;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.parcel.internal.os.ErrnoException;
import io.jbinder.parcel.internal.os.Linux;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One socket on its way to becoming a channel, by the exchange that {@link Greeting} describes. Driver thread only. */
final class Handshake {
    /** A region costs its writer memory, so another user's process gets no more than this or our own size. */
    private static final int STRANGERS_REGION_SIZE = 64 << 20;

    private final Connector connector;
    private final Transport.Host host;
    private final UnixSocket socket;
    private final Linux.Credentials peer;
    private final boolean dialled;
    private final byte[] message = new byte[Greeting.SIZE];
    private int filled;
    private long peerId;
    private int memoryFd = -1;
    private @Nullable Segment ours;
    private boolean over;

    /** The peer's id is 0 for a connection that was accepted. */
    Handshake(Connector connector, Transport.Host host, UnixSocket socket, Linux.Credentials peer, long peerId) {
        this.connector = connector;
        this.host = host;
        this.socket = socket;
        this.peer = peer;
        this.peerId = peerId;
        this.dialled = peerId != 0;
    }

    long peerId() {
        return peerId;
    }

    boolean isDialled() {
        return dialled;
    }

    Linux.Credentials peer() {
        return peer;
    }

    UnixSocket socket() {
        return socket;
    }

    void sendHello() throws IOException {
        socket.send(new Greeting(Greeting.HELLO, host.id(), host.config().regionSize()).encode());
    }

    void onReadable() {
        try {
            while (!over && readMessage()) {
                onMessage(Greeting.decode(message));
            }
        } catch (ProtocolException e) {
            fail("it sent " + e.getMessage());
        } catch (IOException e) {
            refuse(Greeting.NO_RESOURCES, "this process cannot set up a channel: " + e.getMessage());
        }
    }

    /** Closes the socket. If this process still wants the peer, it dials again. */
    void abort(String cause) {
        end();
        connector.onAborted(this, cause);
    }

    void end() {
        if (!over) {
            over = true;
            connector.forget(this);
            socket.close();
            if (memoryFd >= 0) {
                Linux.close(memoryFd);
            }
            if (ours != null) {
                ours.release();
            }
        }
    }

    /** Reads no further than the message's end: bells may follow it. */
    private boolean readMessage() throws IOException {
        while (filled < message.length) {
            int count = socket.receive(message.length - filled);
            if (count <= 0) {
                if (count == UnixSocket.END) {
                    abort("it closed the connection");
                }
                return false;
            }
            for (int i = 0; i < count; i++) {
                message[filled++] = socket.receivedByte(i);
            }
            keepMemory(socket.takeDescriptors());
        }
        filled = 0;
        return true;
    }

    private void keepMemory(int[] fds) throws IOException {
        if (fds.length == 1 && memoryFd < 0 && ours != null) {
            memoryFd = fds[0];
        } else if (fds.length > 0) {
            Arrays.stream(fds).forEach(Linux::close);
            throw new ProtocolException("descriptors out of turn");
        } else if (socket.lostDescriptors()) {
            throw new IOException("Too many open files");
        }
    }

    private void onMessage(Greeting greeting) throws IOException {
        Segment sent = ours;
        if (!greeting.isOurVersion()) {
            refuse(Greeting.OTHER_VERSION, greeting.refusal());
        } else if (greeting.type() == Greeting.REFUSED && greeting.value() == Greeting.CROSSED) {
            abort(greeting.refusal());
        } else if (greeting.type() == Greeting.REFUSED) {
            fail(greeting.refusal());
        } else if (greeting.type() == Greeting.HELLO && sent == null) {
            onHello(greeting);
        } else if (greeting.type() == Greeting.MEMORY
                && sent != null
                && memoryFd >= 0
                && greeting.value() <= host.config().regionSize()) {
            Segment theirs = Segment.mapReadOnly(memoryFd, greeting.value());
            over = true;
            Linux.close(memoryFd);
            connector.onEstablished(this, sent, theirs);
        } else {
            throw new ProtocolException(greeting + " out of turn");
        }
    }

    private void onHello(Greeting hello) throws IOException {
        if (!dialled) {
            int objection = connector.admit(this, hello.processId());
            if (objection != 0) {
                refuse(objection, "it was refused");
                return;
            }
            peerId = hello.processId();
            sendHello();
        } else if (hello.processId() != peerId) {
            throw new ProtocolException("another process's id");
        }
        int largest = Self.trusts(peer.uid())
                ? SegmentLayout.MAX_REGION_SIZE
                : Math.max(STRANGERS_REGION_SIZE, host.config().regionSize());
        int regionSize = Math.min(hello.value(), largest);
        int fd = Linux.createMemory("jbinder", SegmentLayout.segmentSize(regionSize));
        try {
            ours = Segment.mapAndSeal(fd, regionSize);
            socket.send(new Greeting(Greeting.MEMORY, host.id(), regionSize).encode(), fd);
        } finally {
            Linux.close(fd);
        }
    }

    private void refuse(int reason, String cause) {
        try {
            socket.send(new Greeting(Greeting.REFUSED, host.id(), reason).encode());
        } catch (ErrnoException e) {
            // The hang-up that follows says enough.
        }
        fail(cause);
    }

    private void fail(String cause) {
        end();
        connector.onFailed(this, cause);
    }
}

package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.internal.transport.Guise;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.platform.internal.os.ErrnoException;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Self;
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
    private byte[] message = new byte[Greeting.SIZE];
    private boolean readsGuise;
    private @Nullable Guise guise;
    private int filled;
    private long peerId;

    /** Of the segment that we write; 0 until the peer's HELLO. */
    private int regionSize;

    private int memoryFd = -1;
    private @Nullable Segment ours;
    private @Nullable Segment theirs;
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

    /** Whose limit on peers it counts toward: its user's, or for a stand-in that is believed, its certificate's. */
    String account() {
        String label = guise == null ? null : identity().securityLabel();
        return label != null ? label : Integer.toString(peer.uid());
    }

    /** Who the peer is to this process's handlers. Limits on channels go by {@link #peer()}. */
    Linux.Credentials identity() {
        return guise == null ? peer : guise.wornBy(peer);
    }

    UnixSocket socket() {
        return socket;
    }

    void sendHello() throws IOException {
        Guise own = host.guise();
        if (own != null) {
            byte[] bytes = own.encode();
            socket.send(new Greeting(Greeting.GUISE, host.id(), bytes.length).encode());
            for (int from = 0; from < bytes.length; from += UnixSocket.MAX_BYTES) {
                socket.send(Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + UnixSocket.MAX_BYTES)));
            }
        }
        socket.send(new Greeting(Greeting.HELLO, host.id(), host.regionSize()).encode());
    }

    void onReadable() {
        try {
            readMessages();
        } catch (Throwable e) {
            // The peer must not be left waiting for an answer.
            end();
            throw e;
        }
    }

    /** The channel has taken over the socket and the memory. */
    void handOver() {
        over = true;
        connector.forget(this);
    }

    /** Closes the socket. If this process still wants the peer, it dials again. */
    void abort(String cause) {
        end();
        connector.redial(peerId, cause);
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
            if (theirs != null) {
                theirs.release();
            }
        }
    }

    private void readMessages() {
        try {
            while (!over && readMessage()) {
                if (readsGuise) {
                    guise = Guise.decode(message);
                    readsGuise = false;
                    message = new byte[Greeting.SIZE];
                } else {
                    onMessage(Greeting.decode(message));
                }
            }
        } catch (ProtocolException e) {
            fail("it sent " + e.getMessage());
        } catch (IOException e) {
            String cause = "this process cannot set up a channel: " + e.getMessage();
            if (dialled) {
                // The acceptor may have its channel already, on which a greeting would be a violation.
                fail(cause);
            } else {
                refuse(Greeting.NO_RESOURCES, cause);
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
        if (fds.length == 1 && memoryFd < 0 && regionSize != 0) {
            memoryFd = fds[0];
        } else if (fds.length > 0) {
            Linux.closeAll(fds);
            throw new ProtocolException("descriptors out of turn");
        } else if (socket.lostDescriptors()) {
            throw new IOException("Too many open files");
        }
    }

    private void onMessage(Greeting greeting) throws IOException {
        if (!greeting.isOurVersion()) {
            refuse(Greeting.OTHER_VERSION, greeting.refusal());
        } else if (greeting.type() == Greeting.REFUSED && greeting.value() == Greeting.CROSSED) {
            abort(greeting.refusal());
        } else if (greeting.type() == Greeting.REFUSED) {
            fail(greeting.refusal());
        } else if (greeting.type() == Greeting.GUISE && regionSize == 0 && guise == null) {
            readsGuise = true;
            message = new byte[greeting.value()];
        } else if (greeting.type() == Greeting.HELLO && regionSize == 0) {
            onHello(greeting);
        } else if (greeting.type() == Greeting.MEMORY && memoryFd >= 0 && greeting.value() <= host.regionSize()) {
            onMemory(greeting);
        } else {
            throw new ProtocolException(greeting + " out of turn");
        }
    }

    private void onHello(Greeting hello) throws IOException {
        int largest = Self.trusts(peer.uid())
                ? SegmentLayout.MAX_REGION_SIZE
                : Math.max(STRANGERS_REGION_SIZE, host.regionSize());
        regionSize = Math.min(hello.value(), largest);
        if (dialled) {
            if (hello.processId() != peerId) {
                throw new ProtocolException("another process's id");
            }
            sendMemory();
            return;
        }
        int objection = connector.admit(this, hello.processId());
        if (objection == 0) {
            peerId = hello.processId();
            sendHello();
        } else {
            refuse(objection, "it was refused");
        }
    }

    /** The acceptor's memory goes last: until then it can still refuse, and the dialler learns why. */
    private void onMemory(Greeting memory) throws IOException {
        Segment mapped = Segment.mapReadOnly(memoryFd, memory.value());
        theirs = mapped;
        Linux.close(memoryFd);
        memoryFd = -1;
        Segment sent = ours != null ? ours : sendMemory();
        connector.onEstablished(this, sent, mapped);
    }

    private Segment sendMemory() throws IOException {
        int fd = Linux.createMemory("jbinder", SegmentLayout.segmentSize(regionSize));
        try {
            Segment made = Segment.mapAndSeal(fd, regionSize);
            ours = made;
            socket.send(new Greeting(Greeting.MEMORY, host.id(), regionSize).encode(), fd);
            return made;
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

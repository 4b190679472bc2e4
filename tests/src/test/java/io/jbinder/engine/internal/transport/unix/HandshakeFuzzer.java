package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Link;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Self;
import io.jbinder.tests.fuzz.Guards;
import io.jbinder.tests.fuzz.Input;
import io.jbinder.tests.harness.Puppet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agrona.IoUtil;

/**
 * A peer sends what it likes over a real socket, with descriptors or without: first to the handshake, and if that ends
 * in a channel, to its link. Nothing may escape or be left open, and no memory be accepted that a read could fault in.
 * An input is a byte for who dials, then pairs of an attachment and a chunk.
 */
public final class HandshakeFuzzer implements Transport.Host, Link.Listener {
    /** Add new ones at the end: findings name them by index. */
    private enum Attachment {
        NONE,
        SEALED,
        UNSEALED,
        TOO_SHORT,
        TWO
    }

    private static final long PEER = 2;
    private static final ProcessConfig CONFIG = ProcessConfig.defaults().withRegionSize(Puppet.REGION_SIZE);
    private static final long SEGMENT_SIZE = SegmentLayout.segmentSize(Puppet.REGION_SIZE);

    private final List<Attachment> attachments = new ArrayList<>();
    private Channel channel;
    private boolean dropped;

    private HandshakeFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
        run(bytes);
    }

    /** Returns whether a channel came of it, and lasted. */
    public static boolean run(byte[] bytes) throws IOException {
        long before = Guards.memoryFiles("jbinder", true);
        Path path = Files.createTempDirectory("jbinder-fuzz");
        Reactor reactor = new Reactor();
        HandshakeFuzzer session = new HandshakeFuzzer();
        try {
            session.play(new Input(bytes), Directory.at(path), reactor);
        } finally {
            reactor.close();
            IoUtil.delete(path.toFile(), false);
        }
        Guards.check(Guards.memoryFiles("jbinder", true) <= before, "a descriptor or a mapping was left");
        return session.channel != null && !session.dropped;
    }

    public static List<byte[]> seeds() {
        byte[] hello = new Greeting(Greeting.HELLO, PEER, Puppet.REGION_SIZE).encode();
        byte[] memory = new Greeting(Greeting.MEMORY, PEER, Puppet.REGION_SIZE).encode();
        byte[] start = Arrays.copyOf(hello, 5);
        byte[] rest = Arrays.copyOfRange(hello, 5, hello.length);
        byte[] descriptorsAndBell = {SocketLink.BELL, SocketLink.DESCRIPTORS};
        return List.of(
                Input.of(0, Attachment.NONE, hello, Attachment.SEALED, memory, Attachment.TWO, descriptorsAndBell),
                Input.of(1, Attachment.NONE, start, Attachment.NONE, rest, Attachment.SEALED, memory));
    }

    private void play(Input input, Directory directory, Reactor reactor) throws IOException {
        // The peer's socket in the directory vouches for its id.
        Linux.close(directory.listen(PEER));
        int[] ends = Linux.socketPair();
        UnixSocket peer = new UnixSocket(ends[0]);
        Connector connector = new Connector(directory, this, reactor);
        Handshake handshake =
                new Handshake(connector, this, new UnixSocket(ends[1]), Self.CREDENTIALS, input.next() % 2 * PEER);
        for (int steps = 0; input.hasMore() && steps < 64; steps++) {
            send(peer, input.oneOf(Attachment.values()), input.chunk());
            read(handshake);
        }
        peer.close();
        if (channel == null) {
            handshake.onReadable();
        }
        if (channel != null) {
            channel.link().close();
            channel.release();
        }
    }

    private void read(Handshake handshake) {
        if (channel == null) {
            handshake.onReadable();
        } else if (!dropped) {
            try {
                Arrays.stream(channel.link().takeDescriptors()).forEach(Linux::close);
            } catch (ProtocolException noneWereSent) {
                // Asking was only the way to have the link read its socket.
            }
        }
    }

    private void send(UnixSocket peer, Attachment attachment, byte[] chunk) throws IOException {
        byte[] bytes = Arrays.copyOf(chunk, Math.min(chunk.length, UnixSocket.MAX_BYTES));
        if (attachment == Attachment.NONE || bytes.length == 0) {
            peer.send(bytes);
            return;
        }
        int fd = Linux.createMemory(
                "jbinder-fuzz", attachment == Attachment.TOO_SHORT ? SegmentLayout.REGION : SEGMENT_SIZE);
        try {
            if (attachment != Attachment.UNSEALED) {
                Linux.addSeals(fd, Linux.SEAL_SHRINK | Linux.SEAL_GROW | Linux.SEAL_FUTURE_WRITE | Linux.SEAL_SEAL);
            }
            peer.send(bytes, attachment == Attachment.TWO ? new int[] {fd, fd} : new int[] {fd});
        } finally {
            Linux.close(fd);
        }
        attachments.add(attachment);
    }

    @Override
    public void attach(long peerId, Channel attached) {
        Guards.check(peerId == PEER, "a peer chose the id " + peerId);
        Guards.check(attachments.get(0) == Attachment.SEALED, "memory was accepted that is " + attachments.get(0));
        Guards.check(attached.theirs().regionSize() == Puppet.REGION_SIZE, "memory was mapped at a wrong size");
        channel = attached;
        attached.link().start(this);
    }

    @Override
    public long id() {
        return 1;
    }

    @Override
    public int regionSize() {
        return CONFIG.regionSize();
    }

    @Override
    public Linux.Credentials credentials() {
        return Self.CREDENTIALS;
    }

    @Override
    public int maxPeersPerUid() {
        return CONFIG.maxPeersPerUid();
    }

    @Override
    public boolean isConnected(long peerId) {
        return channel != null;
    }

    @Override
    public void delayed(long peerId, String obstacle) {}

    @Override
    public void fail(Throwable cause) {
        throw new AssertionError(cause);
    }

    @Override
    public void unreachable(long peerId, String cause) {}

    @Override
    public void onBells(int count) {}

    @Override
    public void onHangUp() {
        dropped = true;
    }

    @Override
    public void onFailure(Throwable cause) {
        Guards.check(cause instanceof ProtocolException, cause.toString());
        dropped = true;
    }
}

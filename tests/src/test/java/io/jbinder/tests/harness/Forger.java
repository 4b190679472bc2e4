package io.jbinder.tests.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.engine.internal.wire.RingWriter;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.buffer.RemoteTarget;
import io.jbinder.platform.internal.memory.Memory;

/** Writes into a process's own side of a channel behind the engine's back, as a broken peer would. */
public final class Forger {
    private final Connection connection;
    private final long node;

    /** For the channel to the proxy's owner. The process must make no other use of it meanwhile. */
    public Forger(IBinder proxy) {
        BinderProxy held = (BinderProxy) proxy;
        assertThat(held.pingBinder()).isTrue();
        int handle = ((RemoteTarget) proxy).handle();
        Ref ref = LocalProcess.of(held.process()).refs().all().stream()
                .filter(each -> each.handle() == handle)
                .findAny()
                .orElseThrow();
        connection = LocalProcess.of(held.process()).peers().connectionTo(ref.owner());
        node = ref.key().id();
        // Never released: the test may go on writing after the peer has hung up.
        connection.channel().retainAgain();
    }

    public Channel channel() {
        return connection.channel();
    }

    public void command(Command command, long a, long b) {
        connection.outbox().command(command, a, b, 0, 0, true);
    }

    /** The header of an empty oneway call to the proxy's object. */
    public Header header() {
        Header header = new Header();
        header.target = node;
        header.code = 1;
        header.place = Header.INLINE;
        return header;
    }

    /** Sends a header for a payload of zeros at the start of the region, followed by this object table. */
    public void send(Command command, Header header, long... table) {
        Segment ours = channel().ours();
        if (table.length > 0) {
            ours.writeWords(SegmentLayout.REGION + Header.align(header.size), table);
        }
        RingWriter ring = new RingWriter(ours, channel().signals());
        assertThat(ring.hasRoom(0)).isTrue();
        ring.write(command, header, ours.address() + SegmentLayout.REGION);
        channel().signals().ring();
    }

    /** Everything that this process has ever left in its segment. */
    public byte[] memory() {
        byte[] bytes = new byte[(int) SegmentLayout.segmentSize(channel().ours().regionSize())];
        Memory.copyToArray(channel().ours().address(), bytes, 0, bytes.length);
        return bytes;
    }

    /** The same of the peer's. */
    public byte[] peerMemory() {
        byte[] bytes =
                new byte[(int) SegmentLayout.segmentSize(channel().theirs().regionSize())];
        Memory.copyToArray(channel().theirs().address(), bytes, 0, bytes.length);
        return bytes;
    }

    public static long[] entry(int offset, int kind, long nodeId) {
        return new long[] {ObjectTableLayout.offsetAndKind(offset, kind), nodeId, 1, 1, 0, 0};
    }
}

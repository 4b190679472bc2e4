package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.transport.unix.Greeting;
import io.jbinder.engine.internal.transport.unix.SocketLink;
import io.jbinder.engine.internal.wire.BriefLayout;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.InterfaceNames;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.engine.internal.wire.RingWriter;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Signals;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.buffer.RemoteTarget;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/** A process with no engine: it makes a proper channel, and then writes what the test says and reads nothing. */
final class BrokenPeer implements AutoCloseable {
    static final int REGION_SIZE = 4 << 20;

    private final Listener name;
    private final Wire wire;
    private final Segment ours;
    private final Segment theirs;
    private final RingWriter ring;
    private long node;
    private long bells;
    private long lastCallId;

    BrokenPeer(Path directory, long processId) throws Exception {
        name = new Listener(directory);
        wire = Wire.to(directory, processId);
        wire.send(new Greeting(Greeting.HELLO, name.id, REGION_SIZE).encode());
        assertThat(wire.receive().type()).isEqualTo(Greeting.HELLO);
        int fd = Linux.createMemory("broken", SegmentLayout.segmentSize(REGION_SIZE));
        ours = Segment.mapAndSeal(fd, REGION_SIZE);
        wire.send(new Greeting(Greeting.MEMORY, name.id, REGION_SIZE).encode(), fd);
        Linux.close(fd);
        assertThat(wire.receive().type()).isEqualTo(Greeting.MEMORY);
        theirs = Segment.mapReadOnly(wire.memoryFd(), REGION_SIZE);
        ring = new RingWriter(ours, new Signals(ours.address(), theirs.address(), null));
    }

    /** Connects to the proxy's owner, and claims the object as if it had been passed on. */
    static BrokenPeer holding(Path directory, IBinder proxy) throws Exception {
        Ref ref = refOf(proxy);
        BrokenPeer peer = new BrokenPeer(directory, ref.owner().id());
        peer.node = ref.key().id();
        peer.command(
                Command.ACQUIRE, peer.node, ref.key().secretHigh(), ref.key().secretLow());
        peer.awaitRead();
        return peer;
    }

    static Ref refOf(IBinder proxy) {
        int handle = ((RemoteTarget) proxy).handle();
        return LocalProcess.of(((BinderProxy) proxy).process()).refs().all().stream()
                .filter(ref -> ref.handle() == handle)
                .findAny()
                .orElseThrow();
    }

    Wire wire() {
        return wire;
    }

    /** The address of an offset of {@link SegmentLayout} in this peer's memory. */
    long at(long offset) {
        return ours.address() + offset;
    }

    /** The address at which the ring's next record belongs, as long as the ring has not wrapped. */
    long nextRecord() {
        return at(SegmentLayout.RING + written());
    }

    Header oneway(int code) {
        Header header = new Header();
        header.target = node;
        header.code = code;
        header.place = Header.INLINE;
        return header;
    }

    Header twoWay(int code) {
        Header header = oneway(code);
        header.callId = ++lastCallId;
        return header;
    }

    /** Makes the message one of these objects, side by side at the start of the region. */
    Header withObjects(Header header, int count, IntFunction<long[]> entries) {
        header.place = 0;
        header.size = count * 32;
        header.objects = count;
        for (int i = 0; i < count; i++) {
            long[] entry = entries.apply(i);
            entry[0] = ObjectTableLayout.offsetAndKind(i * 32, ObjectTableLayout.kind(entry[0]));
            ours.writeWords(SegmentLayout.REGION + header.size + (long) i * ObjectTableLayout.ENTRY_SIZE, entry);
        }
        return header;
    }

    /** False once the channel is lost. */
    boolean send(Command command, Header header) throws Exception {
        boolean open = awaitRoom();
        if (open) {
            ring.write(command, header, at(SegmentLayout.REGION));
        }
        return open;
    }

    boolean call(Header header) throws Exception {
        return send(Command.TRANSACTION, header);
    }

    boolean command(Command command, long a, long b, long c) throws Exception {
        boolean open = awaitRoom();
        if (open) {
            ring.write(command, a, b, c, 0);
        }
        return open;
    }

    void callInSlot(int slot, Header header) {
        Memory.putInt(at(SegmentLayout.SLOTS_USED), SegmentLayout.SLOT_COUNT);
        header.write(at(SegmentLayout.callHeader(slot)));
    }

    int nameFor(String descriptor) {
        return new InterfaceNames(ours.address(), theirs.address()).nameFor(descriptor);
    }

    /** The header of the answer to slot 0. */
    long replySlot() {
        return theirs.address() + SegmentLayout.replyHeader(0);
    }

    /** Writes as many of these brief calls as there is room for, and returns their addresses. */
    long[] briefs(int count, long method, int size) {
        LongStream.Builder records = LongStream.builder();
        for (int i = 0; i < count && ring.hasRoom(size); i++) {
            long end = ring.writeBrief(node, method, at(SegmentLayout.REGION), size);
            records.add(RingWriter.addressOf(ring.address(), end - BriefLayout.footprint(size)));
        }
        return records.build().toArray();
    }

    /** Rings, unless the last bell is unanswered. */
    void ring() throws IOException {
        if (Memory.getLongVolatile(theirs.address() + SegmentLayout.BELLS_HEARD) == bells) {
            bells++;
            wire.send(new byte[] {SocketLink.BELL});
        }
    }

    void awaitRead() throws Exception {
        ringUntil(
                "the ring is read",
                () -> Memory.getLongVolatile(theirs.address() + SegmentLayout.RING_HEAD) == written());
    }

    void awaitLoss() throws Exception {
        ringUntil("the channel is lost", wire::isHungUp);
    }

    @Override
    public void close() throws IOException {
        name.close();
        wire.close();
        ours.release();
        theirs.release();
    }

    private long written() {
        return Memory.getLong(
                at(SegmentLayout.RING + SegmentLayout.RING_CAPACITY + RingBufferDescriptor.TAIL_POSITION_OFFSET));
    }

    private boolean awaitRoom() throws Exception {
        if (!ring.hasRoom(0)) {
            ringUntil("the ring has room", () -> ring.hasRoom(0) || wire.isHungUp());
        }
        return ring.hasRoom(0);
    }

    private void ringUntil(String what, Callable<Boolean> condition) throws Exception {
        until(what, () -> {
            ring();
            return condition.call();
        });
    }
}

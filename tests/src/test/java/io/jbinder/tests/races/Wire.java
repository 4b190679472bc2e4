package io.jbinder.tests.races;

import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.RingReader;
import io.jbinder.engine.internal.wire.RingWriter;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.tests.harness.HeldLink;
import io.jbinder.tests.harness.Puppet;
import java.util.List;

/** The two ends of a bare channel, with a ring from the near end to the far one. */
final class Wire {
    private static final Spares<Wire> SPARES = new Spares<>(Wire::new);

    final HeldLink nearLink = new HeldLink();
    final HeldLink farLink = new HeldLink();
    final Channel near;
    final Channel far;
    final RingWriter writer;
    final RingReader reader;

    private final Header sent = new Header();
    private final Header received = new Header();
    private final long payload = Memory.allocate(SegmentLayout.INLINE_CAPACITY);
    private long stamp;

    Wire() {
        List<Segment> out = Segment.allocate(Puppet.REGION_SIZE);
        List<Segment> back = Segment.allocate(Puppet.REGION_SIZE);
        near = new Channel(out.get(0), back.get(1), nearLink);
        far = new Channel(back.get(0), out.get(1), farLink);
        writer = new RingWriter(near.ours(), near.signals());
        reader = new RingReader(far.theirs());
    }

    static Wire take() {
        return SPARES.take();
    }

    /** Reads what is left, and answers all bells. */
    void giveBack() {
        while (reader.next() != null) {
            far.signals().setRingHead(reader.position());
        }
        far.signals().acknowledgeBells(nearLink.bells.getAndSet(0));
        near.signals().acknowledgeBells(farLink.bells.getAndSet(0));
        writer.hasRoom(SegmentLayout.INLINE_CAPACITY);
        SPARES.giveBack(this);
    }

    void writeCommand() {
        writer.write(Command.RELEASE, 0, 0, 0, 0);
    }

    /** Makes the next message: each word of its payload, and its target, is a number that no other has had. */
    long prepare(int size) {
        stamp++;
        for (int at = 0; at < size; at += Long.BYTES) {
            Memory.putLong(payload + at, stamp);
        }
        sent.target = stamp;
        sent.size = size;
        sent.place = Header.INLINE;
        sent.callId = Header.slotCallId(0, stamp);
        return sent.callId;
    }

    void postCall() {
        near.slots().postCall(0, sent, payload);
    }

    void postReply() {
        near.slots().postReply(0, sent, payload);
    }

    void writeMessage() {
        writer.write(Command.TRANSACTION, sent, payload);
    }

    boolean slotIsWhole(long address, long callId) {
        received.read(address, callId, Puppet.REGION_SIZE);
        return isWhole(Slots.payload(address));
    }

    boolean recordIsWhole() {
        return isWhole(reader.readMessage(received));
    }

    long lastReceived() {
        return received.target;
    }

    private boolean isWhole(long address) {
        boolean whole = received.size > 0 && Header.slotCallId(0, received.target) == received.callId;
        for (int at = 0; at < received.size; at += Long.BYTES) {
            whole &= Memory.getLong(address + at) == received.target;
        }
        return whole;
    }
}

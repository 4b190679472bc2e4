package io.jbinder.engine.internal.wire;

import static io.jbinder.engine.internal.wire.SegmentLayout.RING_CAPACITY;

import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.vendor.Ring;

/**
 * The producer of our command ring, an Agrona ring buffer. The peer cannot write to it, so it reports its position in
 * its own segment, and we copy that into the ring's trailer once it is checked. Not thread-safe.
 */
public final class RingWriter {
    /** Kept free for the padding at the ring's end, and the header that Agrona clears ahead. */
    private static final int SLACK = 2 * RingReader.MAX_RECORD;

    private static final int TAIL = RING_CAPACITY + Ring.TAIL;

    private final Segment segment;
    private final long address;
    private final Ring ring;
    private final Signals signals;
    private long head;
    private long takenBack;
    private int reserved;

    public RingWriter(Segment ours, Signals signals) {
        this.segment = ours;
        this.address = ours.address() + SegmentLayout.RING;
        this.ring = new Ring(address, RING_CAPACITY);
        this.signals = signals;
    }

    /** Whether a record with this much inline payload can be written now. */
    public boolean hasRoom(int inlineSize) {
        long needed = tail() + reserved + recordSize(inlineSize) + SLACK - RING_CAPACITY;
        if (head < needed) {
            refreshHead();
        }
        return head >= needed;
    }

    /** Keeps room for a message whose payload goes to the region first. Undone by -1. */
    public void reserve(int messages) {
        reserved += messages * recordSize(0);
    }

    /** Returns the ring's position after the record. */
    public long write(Command command, Header header, long data) {
        int inlineSize = header.isInline() ? header.size : 0;
        int index = claim(command, Header.SIZE + inlineSize);
        header.write(address + index);
        Memory.copy(data, address + index + Header.SIZE, inlineSize);
        // Release: publishes the record, and any payload in the region, to the acquire in RingReader.next.
        ring.commit(index);
        return tail();
    }

    /** Writes a brief record, and returns the ring's position after it. */
    public long writeBrief(long target, long method, long data, int size) {
        int index = claim(Command.BRIEF, BriefLayout.PAYLOAD - Ring.HEADER_LENGTH + size);
        long record = address + index - Ring.HEADER_LENGTH;
        BriefLayout.address(record, target, method);
        BriefLayout.fill(record, data, size);
        // Release: publishes the record, and its interface name, to the acquire in RingReader.next.
        ring.commit(index);
        return tail();
    }

    /**
     * The position up to which {@link #commitBrief} may write until anything else is written: a page or two ahead, and
     * short of the ring's end. 0 if there is not that much room.
     */
    public long openWindow() {
        long tail = tail();
        long end = (tail + RingReader.MAX_RECORD + Segment.TAKE_BACK_BYTES) & -Segment.TAKE_BACK_BYTES;
        if (!hasRoom((int) (end - tail))) {
            return 0;
        }
        takeBackAhead();
        return Math.min(end, (tail | (RING_CAPACITY - 1)) + 1) - Ring.HEADER_LENGTH;
    }

    public long tail() {
        return Memory.getLong(address + TAIL);
    }

    public long address() {
        return address;
    }

    public static long addressOf(long ring, long position) {
        return ring + (position & (RING_CAPACITY - 1));
    }

    /**
     * Publishes a record at the tail, which is there but for its first word, and returns the new tail. With
     * {@link #setTail} it leaves the ring as Agrona's claim and commit would, whose checks the window has made.
     */
    public static long commitBrief(long ring, long tail, int size) {
        long record = addressOf(ring, tail);
        int footprint = BriefLayout.footprint(size);
        Memory.putLong(record + footprint, 0);
        // Release: publishes the record, and its interface name, to the acquires in RingReader.
        Memory.putLongRelease(record, BriefLayout.firstWord(size));
        return tail + footprint;
    }

    /** Must follow {@link #commitBrief} before any other method is used. */
    public void setTail(long position) {
        Memory.putLong(address + TAIL, position);
    }

    public void write(Command command, long a, long b, long c, long d) {
        int index = claim(command, Command.ARGUMENTS_SIZE);
        Memory.putLong(address + index, a);
        Memory.putLong(address + index + Long.BYTES, b);
        Memory.putLong(address + index + 2 * Long.BYTES, c);
        Memory.putLong(address + index + 3 * Long.BYTES, d);
        // Release: publishes the record to the acquire in RingReader.next.
        ring.commit(index);
    }

    /** For a stream: the fence after each record would otherwise wait for lines that the peer read a lap ago. */
    public void takeBackAhead() {
        long tail = tail();
        if (takenBack - tail < RingReader.MAX_RECORD) {
            long from = Math.max(takenBack, Memory.align(tail + 1, Segment.TAKE_BACK_BYTES));
            if (from + Segment.TAKE_BACK_BYTES <= head + RING_CAPACITY) {
                segment.takeBack(SegmentLayout.RING + (from & (RING_CAPACITY - 1)), Segment.TAKE_BACK_BYTES);
                takenBack = from + Segment.TAKE_BACK_BYTES;
            }
        }
    }

    private int claim(Command command, int size) {
        int index = ring.tryClaim(command.typeId(), size);
        if (index < 0) {
            throw new IllegalStateException("Room in the ring was not checked");
        }
        return index;
    }

    private void refreshHead() {
        long reported = signals.peerRingHead();
        if (reported < head || reported > tail()) {
            throw new ProtocolException("a ring position of " + reported + " after " + head);
        }
        head = reported;
        Memory.putLong(address + RING_CAPACITY + Ring.HEAD, reported);
    }

    private static int recordSize(int inlineSize) {
        return Ring.HEADER_LENGTH + Header.SIZE + Header.align(inlineSize);
    }
}

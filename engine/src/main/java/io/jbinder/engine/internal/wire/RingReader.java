package io.jbinder.engine.internal.wire;

import static io.jbinder.engine.internal.wire.SegmentLayout.RING_CAPACITY;

import io.jbinder.platform.internal.jvm.Handles;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.vendor.Ring;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The consumer of the peer's command ring. Agrona's own believes the lengths that it reads, and keeps its position in
 * the producer's memory. One thread at a time may read; any may ask {@link #hasNext()}.
 */
public final class RingReader {
    static final int MAX_RECORD = Ring.HEADER_LENGTH + Header.SIZE + SegmentLayout.INLINE_CAPACITY;

    private static final VarHandle HEAD = Handles.field(MethodHandles.lookup(), "head", long.class);

    private final long address;
    private final int regionSize;
    private long head;
    private long body;
    private int bodySize;

    public RingReader(Segment theirs) {
        this(theirs, SegmentLayout.RING);
    }

    /** For a page of a {@link Will}. */
    public RingReader(Segment theirs, long offset) {
        this.address = theirs.address() + offset;
        this.regionSize = theirs.regionSize();
    }

    /** While another thread reads, the answer may be stale; {@code Inbox} makes that thread look again. */
    public boolean hasNext() {
        long position = (long) HEAD.getOpaque(this);
        return Memory.getIntVolatile(address + (position & (RING_CAPACITY - 1))) > 0;
    }

    /** Bytes consumed, the current record included. */
    public long position() {
        return head;
    }

    /** Moves to the next record, which stays valid until its position is reported to the peer. */
    public @Nullable Command next() {
        int index = (int) head & (RING_CAPACITY - 1);
        // Acquire: pairs with the commit in RingWriter.write. A negative length is a record being written.
        int length = Memory.getIntVolatile(address + index);
        if (length <= 0 && length >= -MAX_RECORD) {
            return null;
        }
        if (length < Ring.HEADER_LENGTH || length > Math.min(MAX_RECORD, RING_CAPACITY - index)) {
            throw new ProtocolException("a record of " + length + " bytes at " + index);
        }
        int type = Memory.getInt(address + index + Ring.TYPE);
        HEAD.setOpaque(this, head + Header.align(length));
        if (type == Ring.PADDING_TYPE && index + length == RING_CAPACITY) {
            return next();
        }
        body = address + index + Ring.HEADER_LENGTH;
        bodySize = length - Ring.HEADER_LENGTH;
        return Command.ofTypeId(type);
    }

    public long argument(int index) {
        checkSize(bodySize == Command.ARGUMENTS_SIZE);
        return Memory.getLong(body + (long) index * Long.BYTES);
    }

    /** Reads the record as a call or a reply, and returns the address of its payload if that is inline. */
    public long readMessage(Header header) {
        checkSize(bodySize >= Header.SIZE);
        header.read(body, Memory.getLong(body + Header.CALL_ID), regionSize);
        checkSize(bodySize == Header.SIZE + (header.isInline() ? header.size : 0));
        if (header.name != InterfaceNames.NONE) {
            throw new ProtocolException("an interface name in a record that has no place for one");
        }
        return body + Header.SIZE;
    }

    /** The address of the current record. */
    public long record() {
        return body - Ring.HEADER_LENGTH;
    }

    /** Reads the record as a brief one. */
    public long briefTarget() {
        int size = briefSize();
        checkSize(size >= 0 && size <= SegmentLayout.INLINE_CAPACITY);
        return Memory.getLong(record() + BriefLayout.TARGET);
    }

    /** The bytes from {@link #record()} to the position. */
    public int bytesRead() {
        return (int) ((head - 1) & (RING_CAPACITY - 1)) + 1 - (int) (record() - address);
    }

    /**
     * Also moves past the brief records to this target that directly follow the current one, and returns the sum of
     * all their {@link Limits#onewayCharge}.
     */
    public long skipBriefs(long target, int maxCalls, int maxBytes) {
        long first = record();
        long stop = Math.min(first + maxBytes, address + RING_CAPACITY);
        long next = first + bytesRead();
        int size = briefSize();
        long charge = Limits.inlineOnewayCharge(size);
        long usualWord = BriefLayout.firstWord(size);
        int usualFootprint = BriefLayout.footprint(size);
        long usualCharge = charge;
        while (next < stop && Limits.onewayCount(charge) < maxCalls) {
            // Acquire: pairs with the releases in RingWriter.
            long word = Memory.getLongVolatile(next);
            // While sizes repeat, the next address does not depend on this read, and the reads can overlap.
            if (word != usualWord) {
                size = BriefLayout.size(word);
                if (size < 0) {
                    break;
                }
                usualWord = word;
                usualFootprint = BriefLayout.footprint(size);
                usualCharge = Limits.inlineOnewayCharge(size);
            }
            if (next + usualFootprint > stop || Memory.getLong(next + BriefLayout.TARGET) != target) {
                break;
            }
            charge += usualCharge;
            next += usualFootprint;
        }
        HEAD.setOpaque(this, head + (next - first - bytesRead()));
        return charge;
    }

    private int briefSize() {
        return bodySize + Ring.HEADER_LENGTH - BriefLayout.PAYLOAD;
    }

    private void checkSize(boolean right) {
        if (!right) {
            throw new ProtocolException("a command that does not match its length of " + bodySize);
        }
    }
}

package io.jbinder.engine.internal.wire;

import static io.jbinder.engine.internal.wire.SegmentLayout.RING_CAPACITY;

import io.jbinder.engine.internal.wire.allocator.BestFitAllocator;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.vendor.Ring;

/**
 * Where a process that closes leaves the oneway calls for which its peer had no room yet. The peer reads them after the
 * hang-up, so closing waits for nobody. The segment's writer writes it all, once.
 *
 * <pre>
 *   +--------+--------+------ ... ------+-----------+-----------+
 *   | page 0 | page 1 |    untouched    | payload 1 | payload 0 |
 *   +--------+--------+------ ... ------+-----------+-----------+
 * </pre>
 *
 * A page has the size and the records of a ring, and ends with a length of 0. A payload that is not inline is followed
 * by its object table, as in the region.
 */
public final class Will {
    private final Segment ours;
    private final long start;
    private int pages;
    private long record;
    private long payloads;

    public Will(Segment ours) {
        this.ours = ours;
        this.start = SegmentLayout.will(ours.regionSize());
        this.record = start;
        this.payloads = start + size(ours.regionSize());
    }

    /** Room for all that may be deferred, for the one call that passes that limit, and for a page that is begun. */
    public static long size(int regionSize) {
        return Limits.deferredBytes(regionSize) + Header.align(regionSize / 2) + 2L * RING_CAPACITY;
    }

    /**
     * The offsets in the segment of the pages that a peer says it has written.
     *
     * @throws ProtocolException if there is no room for that many
     */
    public static long[] pages(int count, int regionSize) {
        if (count < 0 || count > size(regionSize) / RING_CAPACITY) {
            throw new ProtocolException("a will of " + count + " pages");
        }
        long[] offsets = new long[count];
        for (int i = 0; i < count; i++) {
            offsets[i] = SegmentLayout.will(regionSize) + (long) i * RING_CAPACITY;
        }
        return offsets;
    }

    public int pageCount() {
        return pages;
    }

    public boolean hasRoomFor(Header call) {
        return payloads - (call.isInline() ? 0 : call.footprint()) >= endOfPages() + RING_CAPACITY;
    }

    /** Adds a oneway call for which there is room. Its object table is empty unless it has objects. */
    public void add(Header call, long data, long[] table) {
        if (record + RingReader.MAX_RECORD + Ring.HEADER_LENGTH > endOfPages()) {
            record = endOfPages();
            pages++;
        }
        if (!call.isInline()) {
            payloads -= call.footprint();
            call.place = (int) ((payloads - SegmentLayout.REGION) / BestFitAllocator.ALIGNMENT);
            ours.copyIn(payloads, data, call.size);
            ours.writeWords(payloads + Header.align(call.size), table);
        }
        record += Header.align(writeRecord(ours.address() + record, call, data));
        Memory.putLong(ours.address() + record, 0);
    }

    /** Returns its length. */
    private static int writeRecord(long address, Header call, long data) {
        int inlineSize = call.isInline() ? call.size : 0;
        int length;
        if (call.isBrief()) {
            BriefLayout.address(address, call.target, BriefLayout.method(call.code, call.name));
            length = BriefLayout.PAYLOAD + inlineSize;
        } else {
            call.write(address + Ring.HEADER_LENGTH);
            length = Ring.HEADER_LENGTH + Header.SIZE + inlineSize;
        }
        Memory.copy(data, address + length - inlineSize, inlineSize);
        Memory.putInt(address, length);
        Memory.putInt(address + Ring.TYPE, (call.isBrief() ? Command.BRIEF : Command.TRANSACTION).typeId());
        return length;
    }

    private long endOfPages() {
        return start + (long) pages * RING_CAPACITY;
    }
}

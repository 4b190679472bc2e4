package io.jbinder.engine.internal.wire;

import static io.jbinder.engine.internal.wire.SegmentLayout.SLEEPING;
import static io.jbinder.engine.internal.wire.SegmentLayout.SLOTS_USED;
import static io.jbinder.engine.internal.wire.SegmentLayout.SLOT_COUNT;
import static io.jbinder.engine.internal.wire.SegmentLayout.TAKEN;
import static io.jbinder.engine.internal.wire.SegmentLayout.callHeader;
import static io.jbinder.engine.internal.wire.SegmentLayout.replyHeader;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.memory.Memory;
import java.lang.invoke.VarHandle;

/** The call and reply slots of both directions. A slot has one writer at a time: the thread that has its call. */
public final class Slots {
    /** The payload that shares a slot's first two cache lines with its header. */
    private static final int BYTES_BESIDE_HEADER = 2 * Memory.CACHE_LINE - Header.SIZE;

    private static final int ABANDONED = 2;

    private final long ours;
    private final long theirs;

    public Slots(long ours, long theirs) {
        this.ours = ours;
        this.theirs = theirs;
    }

    /** Where a slot's inline payload is, given the address of its header. */
    public static long payload(long header) {
        return header + Header.SIZE;
    }

    /** Copies the inline payload of a call that has no interface name, with its two parts in order again. */
    public static void copyCall(long header, int size, ParcelBuffer parcel) {
        int front = bytesAwayFromHeader(size);
        parcel.receiveCopy(payload(header) + BYTES_BESIDE_HEADER, front, payload(header), size - front);
    }

    // The caller's side.

    /** Must grow before a new slot's first call. */
    public void setUsed(int count) {
        Memory.putIntVolatile(ours + SLOTS_USED, count);
    }

    public void postCall(int slot, Header header, long data) {
        long address = ours + callHeader(slot);
        if (header.isInline()) {
            int front = bytesAwayFromHeader(header.size);
            writeChanges(payload(address) + BYTES_BESIDE_HEADER, data, front);
            writeAll(payload(address), data + front, header.size - front);
        }
        header.write(address);
    }

    public long ownCallAddress(int slot) {
        return ours + callHeader(slot);
    }

    public boolean isTaken(int slot, long callId) {
        return Memory.getLongVolatile(theirs + TAKEN + (long) slot * Long.BYTES) == callId;
    }

    /** After setting it, the caller must look for the reply once more. */
    public void setSleeping(int slot, boolean sleeping) {
        // Volatile: pairs with the fence in callerSleeps.
        Memory.putIntVolatile(ours + SLEEPING + (long) slot * Integer.BYTES, sleeping ? 1 : 0);
    }

    /** For a call whose caller sleeps. If the callee does not see this in time, the call only runs in vain. */
    public void setAbandoned(int slot) {
        Memory.putIntVolatile(ours + SLEEPING + (long) slot * Integer.BYTES, ABANDONED);
    }

    /** Acquire: pairs with the release in {@link Header#write}. */
    public long replyId(int slot) {
        return publishedId(replyAddress(slot));
    }

    public long replyAddress(int slot) {
        return theirs + replyHeader(slot);
    }

    // The callee's side.

    public int usedByPeer() {
        return Math.min(Memory.getIntVolatile(theirs + SLOTS_USED), SLOT_COUNT);
    }

    /** Acquire: pairs with the release in {@link Header#write}. */
    public long callId(int slot) {
        return publishedId(callAddress(slot));
    }

    public long callAddress(int slot) {
        return theirs + callHeader(slot);
    }

    public void markTaken(int slot, long callId) {
        Memory.putLongRelease(ours + TAKEN + (long) slot * Long.BYTES, callId);
    }

    public boolean isAbandoned(int slot) {
        return Memory.getIntVolatile(theirs + SLEEPING + (long) slot * Integer.BYTES) == ABANDONED;
    }

    public void postReply(int slot, Header header, long data) {
        long address = ours + replyHeader(slot);
        if (header.isInline()) {
            int near = Math.min(header.size, BYTES_BESIDE_HEADER);
            writeChanges(payload(address) + near, data + near, header.size - near);
            writeAll(payload(address), data, near);
        }
        header.write(address);
    }

    public long ownReplyAddress(int slot) {
        return ours + replyHeader(slot);
    }

    /** After a reply: whether its caller needs a bell. */
    public boolean callerSleeps(int slot) {
        // Pairs with the volatile write in setSleeping.
        VarHandle.fullFence();
        return Memory.getIntVolatile(theirs + SLEEPING + (long) slot * Integer.BYTES) != 0;
    }

    /** Also touches the line after the header's, so that the two are fetched together and not one after the other. */
    public static long publishedId(long header) {
        long id = Memory.getLongVolatile(header + Header.CALL_ID);
        long beside = Memory.getLongVolatile(header + Memory.CACHE_LINE);
        // The JIT drops a read whose value is not used, even a volatile one.
        return beside == id + 1 ? Memory.getLongVolatile(header + Header.CALL_ID) : id;
    }

    private static int bytesAwayFromHeader(int size) {
        return Math.max(0, Header.align(size) - BYTES_BESIDE_HEADER);
    }

    /** A line that is not written stays in the reader's cache, so words that are already there are left alone. */
    private static void writeChanges(long to, long from, int size) {
        int whole = size & -Long.BYTES;
        for (int i = 0; i < whole; i += Long.BYTES) {
            long word = Memory.getLong(from + i);
            if (Memory.getLong(to + i) != word) {
                Memory.putLong(to + i, word);
            }
        }
        writeLastBytes(to + whole, from + whole, size - whole);
    }

    /** For the header's lines: they nearly always change, and reading them could fetch them from the other core. */
    private static void writeAll(long to, long from, int size) {
        int whole = size & -Long.BYTES;
        for (int i = 0; i < whole; i += Long.BYTES) {
            Memory.putLong(to + i, Memory.getLong(from + i));
        }
        writeLastBytes(to + whole, from + whole, size - whole);
    }

    /** The bytes past the end are left over from other calls, perhaps to other peers. */
    private static void writeLastBytes(long to, long from, int count) {
        if (count > 0) {
            Memory.putLong(to, Memory.getLong(from) & (-1L >>> (Long.SIZE - Byte.SIZE * count)));
        }
    }
}

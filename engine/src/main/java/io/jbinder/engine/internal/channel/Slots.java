package io.jbinder.engine.internal.channel;

import static io.jbinder.engine.internal.channel.SegmentLayout.SLEEPING;
import static io.jbinder.engine.internal.channel.SegmentLayout.SLOTS_USED;
import static io.jbinder.engine.internal.channel.SegmentLayout.SLOT_COUNT;
import static io.jbinder.engine.internal.channel.SegmentLayout.TAKEN;
import static io.jbinder.engine.internal.channel.SegmentLayout.callHeader;
import static io.jbinder.engine.internal.channel.SegmentLayout.replyHeader;

import java.lang.invoke.VarHandle;
import org.agrona.BitUtil;
import org.agrona.UnsafeApi;

/** The call and reply slots of both directions. A slot has one writer at a time: the thread that has its call. */
public final class Slots {
    /** The payload that shares a slot's last two cache lines with its header. */
    private static final int BYTES_BESIDE_HEADER = 2 * BitUtil.CACHE_LINE_LENGTH - Header.SIZE;

    private final long ours;
    private final long theirs;

    public Slots(long ours, long theirs) {
        this.ours = ours;
        this.theirs = theirs;
    }

    /** Where a slot's inline payload is, given the address of its header. */
    public static long payload(long header, int size) {
        return header - Header.align(size);
    }

    // The caller's side.

    /** Must grow before a new slot's first call. */
    public void setUsed(int count) {
        UnsafeApi.putIntVolatile(null, ours + SLOTS_USED, count);
    }

    public void postCall(int slot, Header header, long data) {
        post(ours + callHeader(slot), header, data);
    }

    public boolean isTaken(int slot, long callId) {
        return UnsafeApi.getLongVolatile(null, theirs + TAKEN + (long) slot * Long.BYTES) == callId;
    }

    /** After setting it, the caller must look for the reply once more. */
    public void setSleeping(int slot, boolean sleeping) {
        // Volatile: pairs with the fence in callerSleeps.
        UnsafeApi.putIntVolatile(null, ours + SLEEPING + (long) slot * Integer.BYTES, sleeping ? 1 : 0);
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
        return Math.min(UnsafeApi.getIntVolatile(null, theirs + SLOTS_USED), SLOT_COUNT);
    }

    /** Acquire: pairs with the release in {@link Header#write}. */
    public long callId(int slot) {
        return publishedId(callAddress(slot));
    }

    public long callAddress(int slot) {
        return theirs + callHeader(slot);
    }

    public long lastTaken(int slot) {
        return UnsafeApi.getLongOpaque(null, ours + TAKEN + (long) slot * Long.BYTES);
    }

    public void markTaken(int slot, long callId) {
        UnsafeApi.putLongOpaque(null, ours + TAKEN + (long) slot * Long.BYTES, callId);
    }

    public void postReply(int slot, Header header, long data) {
        post(ours + replyHeader(slot), header, data);
    }

    /** After a reply: whether its caller needs a bell. */
    public boolean callerSleeps(int slot) {
        // Pairs with the volatile write in setSleeping.
        VarHandle.fullFence();
        return UnsafeApi.getIntVolatile(null, theirs + SLEEPING + (long) slot * Integer.BYTES) != 0;
    }

    /** Also touches the line before the header's, so that the two are fetched together and not one after the other. */
    private static long publishedId(long header) {
        UnsafeApi.getLongOpaque(null, header - BitUtil.CACHE_LINE_LENGTH);
        return UnsafeApi.getLongVolatile(null, header + Header.CALL_ID);
    }

    private static void post(long address, Header header, long data) {
        if (header.isInline()) {
            writeChanges(payload(address, header.size), data, header.size);
        }
        header.write(address);
    }

    /**
     * A line that is not written stays in the reader's cache, so words that are already there are left alone. The last
     * two lines are written unseen: they nearly always change, and reading them first could fetch them from the other
     * core.
     */
    private static void writeChanges(long to, long from, int size) {
        int whole = size & -Long.BYTES;
        int compared = Math.min(whole, Header.align(size) - BYTES_BESIDE_HEADER);
        int i = 0;
        for (; i < compared; i += Long.BYTES) {
            long word = UnsafeApi.getLong(from + i);
            if (UnsafeApi.getLong(to + i) != word) {
                UnsafeApi.putLong(to + i, word);
            }
        }
        for (; i < whole; i += Long.BYTES) {
            UnsafeApi.putLong(to + i, UnsafeApi.getLong(from + i));
        }
        if (whole < size) {
            // The bytes past the end are left over from other calls, perhaps to other peers.
            long mask = -1L >>> (Long.SIZE - Byte.SIZE * (size - whole));
            UnsafeApi.putLong(to + whole, UnsafeApi.getLong(from + whole) & mask);
        }
    }
}

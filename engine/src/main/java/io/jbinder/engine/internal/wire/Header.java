package io.jbinder.engine.internal.wire;

import io.jbinder.engine.internal.wire.allocator.BestFitAllocator;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.memory.Memory;

/**
 * The header of a call or a reply, in a slot or in the ring; an instance is a private copy. The sender writes it all.
 *
 * <pre>
 *   0               4               8
 *   +-------------------------------+
 *   | target node                   |  0
 *   | chain                         |  8  the same for all calls that one thread's call leads to
 *   +---------------+---------------+
 *   | code / status | flags | time  | 16  time: until the caller's deadline; see {@link TimeLeft}
 *   | size          | place         | 24  place: INLINE, or the offset in the region, divided by 8
 *   | objects       |dep|nam|nic|fds| 32  depth: calls above this one in the chain; name: see {@link InterfaceNames};
 *   |               |   |   |   |   |     the caller's nice value; how many objects are descriptors
 *   +---------------+---------------+
 *   | call id                       | 40  0: oneway. Negative: the call has a slot, and this publishes it.
 *   +-------------------------------+
 * </pre>
 */
public final class Header {
    public static final int SIZE = 48;
    public static final int INLINE = -1;
    public static final long ONEWAY = 0;

    /** The id of a two-way call that takes no channel. */
    public static final long DIRECT = Long.MAX_VALUE;

    /** The payload ends in key-value metadata. */
    public static final int FLAG_METADATA = 0x8000;

    /** The flags of {@code transact} that reach the callee. */
    public static final int USER_FLAGS = FLAG_METADATA - 1;

    public static final int TARGET = 0;
    public static final int CHAIN = 8;
    public static final int CODE = 16;
    public static final int FLAGS = 20;
    public static final int TIME_LEFT = 22;
    public static final int DATA_SIZE = 24;
    public static final int PLACE = 28;
    public static final int OBJECTS = 32;
    public static final int DEPTH = 36;
    public static final int NAME = 37;
    public static final int NICE = 38;
    public static final int DESCRIPTORS = 39;
    public static final int CALL_ID = 40;

    private static final int TIME_LEFT_SHIFT = (TIME_LEFT - CODE) * Byte.SIZE;

    public long target;
    public long chain;
    public int code;
    public int flags;
    /** By this process's clock. Only a two-way call has one. */
    public long deadline = Deadlines.NONE;

    public int size;
    public int place;
    public int objects;
    public int depth;
    public int name;
    public int nice;
    public int descriptors;
    public long callId;

    /** The id of a slot's nth call. */
    public static long slotCallId(int slot, long count) {
        return ~(count * SegmentLayout.SLOT_COUNT + slot);
    }

    public static int slotOf(long callId) {
        return (int) ~callId & (SegmentLayout.SLOT_COUNT - 1);
    }

    public static int align(int size) {
        return (size + 7) & -8;
    }

    public boolean isOneway() {
        return callId == ONEWAY;
    }

    public boolean hasSlot() {
        return hasSlot(callId);
    }

    public static boolean hasSlot(long callId) {
        return callId < 0;
    }

    public boolean isInline() {
        return place == INLINE;
    }

    public boolean isSensitive() {
        return (flags & IBinder.FLAG_CLEAR_BUF) != 0;
    }

    /** Whether a call needs no more than a record of {@link BriefLayout}. */
    public boolean isBrief() {
        return isOneway() && isInline() && flags == IBinder.FLAG_ONEWAY;
    }

    /** What the message takes of a region: data, then table, each rounded up to 8. */
    public long footprint() {
        return footprint(size, objects);
    }

    public static long footprint(int size, int objects) {
        return BestFitAllocator.footprint(((size + 7L) & -8) + (long) objects * ObjectTableLayout.ENTRY_SIZE);
    }

    /** Where the payload is, from the start of the segment. */
    public long payloadOffset() {
        return SegmentLayout.REGION + (long) place * BestFitAllocator.ALIGNMENT;
    }

    public void copyFrom(Header other) {
        target = other.target;
        chain = other.chain;
        code = other.code;
        flags = other.flags;
        deadline = other.deadline;
        size = other.size;
        place = other.place;
        objects = other.objects;
        depth = other.depth;
        name = other.name;
        nice = other.nice;
        descriptors = other.descriptors;
        callId = other.callId;
    }

    public void write(long address) {
        Memory.putLong(address + TARGET, target);
        Memory.putLong(address + CHAIN, chain);
        Memory.putLong(address + CODE, method(code, TimeLeft.until(deadline)) | (long) flags << Integer.SIZE);
        Memory.putInt(address + DATA_SIZE, size);
        Memory.putInt(address + PLACE, place);
        Memory.putInt(address + OBJECTS, objects);
        Memory.putByte(address + DEPTH, (byte) depth);
        Memory.putByte(address + NAME, (byte) name);
        Memory.putByte(address + NICE, (byte) nice);
        Memory.putByte(address + DESCRIPTORS, (byte) descriptors);
        // Release: publishes a slot's header and payload to the acquire in Slots.callId or Slots.replyId.
        Memory.putLongRelease(address + CALL_ID, callId);
    }

    // A typed call and its reply take no Header object. They handle whole words: method, size and place, and origin.

    /** One unchecked word of a peer's header: {@link #TARGET}, {@link #CHAIN}, {@link #CODE} or the like. */
    public static long word(long address, int field) {
        return Memory.getLong(address + field);
    }

    /** The word at {@link #CODE}, for a call without flags. */
    public static long method(int code, int timeLeft) {
        return (long) timeLeft << TIME_LEFT_SHIFT | Integer.toUnsignedLong(code);
    }

    /** Reads the clock only if the word at {@link #CODE} has a deadline. */
    public static long deadlineIn(long method) {
        return TimeLeft.deadlineAfter((int) (method >>> TIME_LEFT_SHIFT));
    }

    /** The word at {@link #OBJECTS}, for a call that has none. */
    public static long origin(int depth, int name, int nice) {
        return (long) (depth | name << 8 | (nice & 0xff) << 16) << Integer.SIZE;
    }

    public static int nameIn(long origin) {
        return (int) (origin >>> 40) & 0xff;
    }

    public static int niceIn(long origin) {
        return (byte) (origin >>> 48);
    }

    /** Whether a call has no flags, objects or depth, given its words at {@link #CODE} and {@link #OBJECTS}. */
    public static boolean isPlainCall(long method, long origin) {
        return (flagsIn(method) | (origin & ~origin(0, 0xff, 0xff))) == 0;
    }

    /** The checked size in the word at {@link #DATA_SIZE}, or -1 unless the payload is inline. */
    public static int inlineSize(long sizeAndPlace) {
        long size = sizeAndPlace - sizeAndPlace(0);
        return size >= 0 && size <= SegmentLayout.INLINE_CAPACITY ? (int) size : -1;
    }

    /** The checked size of a peer's reply that is inline and has no flags or objects; -1 for any other. */
    public static int plainReplySize(long address) {
        int size = inlineSize(Memory.getLong(address + DATA_SIZE));
        return (Memory.getInt(address + FLAGS) | Memory.getLong(address + OBJECTS)) == 0 ? size : -1;
    }

    /** Publishes a call without flags whose payload is in its slot already. */
    public static void writeInPlace(
            long address, long target, long chain, long method, int size, long origin, long id) {
        Memory.putLong(address + TARGET, target);
        Memory.putLong(address + CHAIN, chain);
        Memory.putLong(address + CODE, method);
        Memory.putLong(address + DATA_SIZE, sizeAndPlace(size));
        Memory.putLong(address + OBJECTS, origin);
        // Release: publishes the header and payload to the acquire in Slots.publishedId.
        Memory.putLongRelease(address + CALL_ID, id);
    }

    /** The same for a reply, which has no target or chain. */
    public static void writeReplyInPlace(long address, int size, long id) {
        Memory.putLong(address + CODE, 0);
        Memory.putLong(address + DATA_SIZE, sizeAndPlace(size));
        Memory.putLong(address + OBJECTS, 0);
        // Release: publishes the header and payload to the acquire in Slots.publishedId.
        Memory.putLongRelease(address + CALL_ID, id);
    }

    /** Becomes what {@link #writeInPlace} writes, for a call that is not nested. It leaves the deadline. */
    public void setInPlace(long targetId, long chainId, int method, int payloadSize, long origin, long id) {
        target = targetId;
        chain = chainId;
        code = method;
        flags = 0;
        size = payloadSize;
        place = INLINE;
        objects = 0;
        depth = 0;
        name = nameIn(origin);
        nice = niceIn(origin);
        descriptors = 0;
        callId = id;
    }

    private static int flagsIn(long method) {
        return (char) (method >>> Integer.SIZE);
    }

    private static long sizeAndPlace(int inlineSize) {
        return (long) INLINE << Integer.SIZE | inlineSize;
    }

    /**
     * Copies a peer's header, and checks that its payload lies inside the peer's segment.
     *
     * @throws ProtocolException if it does not
     */
    public void read(long address, long publishedCallId, int regionSize) {
        target = Memory.getLong(address + TARGET);
        chain = Memory.getLong(address + CHAIN);
        long method = Memory.getLong(address + CODE);
        code = (int) method;
        flags = flagsIn(method);
        deadline = deadlineIn(method);
        size = Memory.getInt(address + DATA_SIZE);
        place = Memory.getInt(address + PLACE);
        objects = Memory.getInt(address + OBJECTS);
        depth = Byte.toUnsignedInt(Memory.getByte(address + DEPTH));
        name = Byte.toUnsignedInt(Memory.getByte(address + NAME));
        nice = Memory.getByte(address + NICE);
        descriptors = Byte.toUnsignedInt(Memory.getByte(address + DESCRIPTORS));
        callId = publishedCallId;
        if (!isPlausible(regionSize)) {
            throw new ProtocolException(
                    "a message of " + size + " bytes and " + objects + " objects at place " + place);
        }
    }

    private boolean isPlausible(int regionSize) {
        if (size < 0 || descriptors > objects) {
            return false;
        }
        if (isInline()) {
            return size <= SegmentLayout.INLINE_CAPACITY && objects == 0;
        }
        return place >= 0
                && name == InterfaceNames.NONE
                && objects <= size / ParcelObject.FLAT_SIZE
                && footprint() <= regionSize
                && payloadOffset() + footprint() <= SegmentLayout.segmentSize(regionSize);
    }
}

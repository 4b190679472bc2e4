package io.jbinder.engine.internal.wire;

import io.jbinder.platform.internal.memory.Memory;

/**
 * The ring's record of a oneway call that has an inline payload and no other flag: all of {@link Header} that such a
 * call needs. The sender writes it all.
 *
 * <pre>
 *   0               4               8
 *   +---------------+---------------+
 *   | length        | type: BRIEF   |  0  Agrona's record header; a positive length publishes the record
 *   +---------------+---------------+
 *   | target node                   |  8
 *   +---------------+----+----------+
 *   | code          |name| unused   | 16  name: see {@link InterfaceNames}
 *   +---------------+----+----------+
 *   | payload, to the length        | 24
 *   +-------------------------------+
 * </pre>
 */
public final class BriefLayout {
    public static final int TARGET = 8;
    public static final int METHOD = 16;
    public static final int PAYLOAD = 24;

    private static final long EMPTY = (long) Command.BRIEF.typeId() << Integer.SIZE | PAYLOAD;

    private BriefLayout() {}

    /** The first word, for a payload of this size. */
    public static long firstWord(int size) {
        return EMPTY + size;
    }

    /** The checked size of the payload, or -1 unless this is the first word of a published brief record. */
    public static int size(long firstWord) {
        long size = firstWord - EMPTY;
        return size >= 0 && size <= SegmentLayout.INLINE_CAPACITY ? (int) size : -1;
    }

    /** The bytes from the record's start to the next one's. */
    public static int footprint(int size) {
        return PAYLOAD + Header.align(size);
    }

    /** Writes whom and what a record calls. */
    public static void address(long record, long target, long method) {
        Memory.putLong(record + TARGET, target);
        Memory.putLong(record + METHOD, method);
    }

    public static void fill(long record, long payload, int size) {
        Memory.copy(payload, record + PAYLOAD, size);
    }

    // For a record in memory that no peer can write.

    public static long firstWordOf(long record) {
        return Memory.getLong(record);
    }

    public static long targetOf(long record) {
        return Memory.getLong(record + TARGET);
    }

    public static long methodOf(long record) {
        return Memory.getLong(record + METHOD);
    }

    /** The word at {@link #METHOD}. */
    public static long method(int code, int name) {
        return (long) name << Integer.SIZE | Integer.toUnsignedLong(code);
    }

    public static int code(long method) {
        return (int) method;
    }

    public static int name(long method) {
        return (int) (method >>> Integer.SIZE) & 0xff;
    }
}

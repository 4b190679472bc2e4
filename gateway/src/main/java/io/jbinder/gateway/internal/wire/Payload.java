package io.jbinder.gateway.internal.wire;

import java.util.List;

/** A parcel on its way: its bytes, and its objects by ascending offset. */
@SuppressWarnings("ArrayRecordComponent") // Nobody changes or compares the bytes, and a copy would cost each call.
public record Payload(byte[] bytes, List<Entry> objects) {
    public static final Payload EMPTY = new Payload(new byte[0], List.of());

    static final int ENTRY_SIZE = 17;

    /** What a frame counts beside its payload, so that empty ones count too. */
    private static final int OVERHEAD = 128;

    /** Whose an object is. */
    public enum Kind {
        SENDERS,
        RECEIVERS,
        DEAD
    }

    /** Only an object of the sender has a process. */
    public record Entry(int offset, Kind kind, int process, long id) {}

    public static long sizeOf(int bytes, int objects) {
        return bytes + (long) objects * ENTRY_SIZE;
    }

    public int size() {
        return (int) sizeOf(bytes.length, objects.size());
    }

    /** What it counts toward the limits on memory. */
    public int cost() {
        return size() + OVERHEAD;
    }
}

package io.jbinder.parcel.internal.buffer;

/**
 * The bytes that views reserved in a peer's arena and that nobody has written yet.
 *
 * <p>They still hold earlier messages to that peer. The peer may see those again, but nobody else may, so the bytes are
 * zeroed before they are read or copied here. A range that does not fit this small table is zeroed at once.
 */
final class UntouchedRanges {
    private static final int CAPACITY = 8;

    private final int[] starts = new int[CAPACITY];
    private final int[] ends = new int[CAPACITY];
    private int count;

    boolean isEmpty() {
        return count == 0;
    }

    void clear() {
        count = 0;
    }

    void add(long base, int from, int to) {
        if (count == CAPACITY) {
            Holdings.zero(base + from, to - from);
        } else if (from < to) {
            starts[count] = from;
            ends[count++] = to;
        }
    }

    /** Takes a range out because it is about to be written or cut off. */
    void remove(long base, int from, int to) {
        for (int i = count - 1; i >= 0 && from < to; i--) {
            int start = starts[i];
            int end = ends[i];
            if (to <= start || end <= from) {
                continue;
            }
            if (from <= start && end <= to) {
                count--;
                starts[i] = starts[count];
                ends[i] = ends[count];
            } else if (from - start >= end - to) {
                // The larger remnant keeps the entry, so that a full table zeroes the smaller.
                ends[i] = from;
                addRemnant(base, to, end);
            } else {
                starts[i] = to;
                addRemnant(base, start, from);
            }
        }
    }

    /** Zeroes the untouched bytes of a range because it is about to be read. */
    void zero(long base, int from, int to) {
        for (int i = 0; i < count; i++) {
            int start = Math.max(from, starts[i]);
            int end = Math.min(to, ends[i]);
            if (start < end) {
                Holdings.zero(base + start, end - start);
            }
        }
        remove(base, from, to);
    }

    private void addRemnant(long base, int from, int to) {
        if (from < to) {
            add(base, from, to);
        }
    }
}

package io.jbinder.parcel.internal.buffer;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A parcel's binders and descriptors, by ascending offset. Entries never overlap. */
final class ObjectTable {
    private static final int[] NO_OFFSETS = {};
    private static final ParcelObject[] NO_OBJECTS = {};

    private int[] offsets = NO_OFFSETS;
    private ParcelObject[] objects = NO_OBJECTS;
    private int count;

    int count() {
        return count;
    }

    int offset(int index) {
        return offsets[Objects.checkIndex(index, count)];
    }

    ParcelObject object(int index) {
        return objects[Objects.checkIndex(index, count)];
    }

    /** The index of the first entry that starts at or after the offset; {@link #count()} if there is none. */
    int firstFrom(int offset) {
        int found = Arrays.binarySearch(offsets, 0, count, offset);
        return found >= 0 ? found : -found - 1;
    }

    @Nullable
    ParcelObject at(int offset) {
        int index = firstFrom(offset);
        return index < count && offsets[index] == offset ? objects[index] : null;
    }

    boolean overlaps(int from, int to) {
        return from < to && firstEndingAfter(from) < firstFrom(to);
    }

    void add(int offset, ParcelObject object) {
        if (count == offsets.length) {
            int capacity = Math.max(4, 2 * count);
            // The one whose length counts comes last, as either can fail.
            objects = Arrays.copyOf(objects, capacity);
            offsets = Arrays.copyOf(offsets, capacity);
        }
        int index = firstFrom(offset);
        shift(index, index + 1);
        offsets[index] = offset;
        objects[index] = object;
        count++;
    }

    /** Closes and removes every entry with a byte in the range. */
    void drop(int from, int to) {
        if (count == 0 || from >= to) {
            return;
        }
        int first = firstEndingAfter(from);
        int end = firstFrom(to);
        if (first < end) {
            for (int i = first; i < end; i++) {
                objects[i].close();
            }
            shift(end, first);
            Arrays.fill(objects, count - (end - first), count, null);
            count -= end - first;
        }
    }

    private int firstEndingAfter(int offset) {
        return firstFrom(offset - ParcelObject.FLAT_SIZE + 1);
    }

    private void shift(int from, int to) {
        System.arraycopy(offsets, from, offsets, to, count - from);
        System.arraycopy(objects, from, objects, to, count - from);
    }
}

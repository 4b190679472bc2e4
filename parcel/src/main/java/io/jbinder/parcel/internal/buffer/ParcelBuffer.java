package io.jbinder.parcel.internal.buffer;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.Parcel;
import io.jbinder.platform.internal.jvm.Reaper;
import io.jbinder.platform.internal.memory.Memory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The bounds-checked reads and writes of one parcel, at its position or at an offset.
 *
 * <p>A peer may change leased memory at any moment, so a length is read once and checked as a local value. Methods that
 * take an array and an index, which counts bytes, check the parcel's side only.
 */
@SuppressWarnings("ReachabilityFenceUsage") // The checks throw before the access, so no path leaves after it unfenced.
public final class ParcelBuffer extends ParcelMemory {
    /** How deep values may lie within values. */
    public static final int MAX_DEPTH = 256;

    private static final VarHandle BUFFER;
    private static final MethodHandle NEW_PARCEL;

    static {
        try {
            MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(Parcel.class, MethodHandles.lookup());
            BUFFER = lookup.findVarHandle(Parcel.class, "buffer", ParcelBuffer.class);
            NEW_PARCEL = lookup.findConstructor(
                    Parcel.class, MethodType.methodType(void.class, ParcelBuffer.class, boolean.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Parcel and ParcelBuffer do not match", e);
        }
    }

    /** The pool that last kept this parcel. */
    @Nullable
    ParcelPool home;

    private int depth;

    private ParcelBuffer() {}

    public static ParcelBuffer of(Parcel parcel) {
        return (ParcelBuffer) BUFFER.get(parcel);
    }

    /** A closed parcel for its maker to open and close. Recycling it only closes it. */
    public static Parcel newUnpooledParcel() {
        Memory.check();
        return newParcel(false);
    }

    static Parcel newParcel(boolean pooled) {
        Reaper.catchUp();
        try {
            return (Parcel) NEW_PARCEL.invokeExact(new ParcelBuffer(), pooled);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new AssertionError("Parcel's constructor throws nothing checked", e);
        }
    }

    public static long padded(long length) {
        return (length + 3) & ~3L;
    }

    // Position and size

    public int position() {
        checkLive();
        return position;
    }

    /** Moving past the end allocates nothing, because a peer's length often chooses the position. */
    public void position(int newPosition) {
        checkLive();
        if (newPosition < 0) {
            throw new IllegalArgumentException("A position cannot be negative: " + newPosition);
        }
        position = newPosition;
    }

    public int available() {
        return Math.max(0, size - position());
    }

    public void resize(int newSize) {
        checkLive();
        checkSize(newSize);
        if (newSize == 0) {
            clear();
        } else if (newSize < size) {
            truncate(newSize);
        } else if (newSize > size) {
            extend(newSize, newSize);
        }
        position = Math.min(position, newSize);
    }

    /** Sets whether descriptors may be written, and returns what held before. */
    public boolean allowDescriptors(boolean allow) {
        boolean before = allowsDescriptors();
        allowsDescriptors = allow;
        return before;
    }

    public boolean allowsDescriptors() {
        checkLive();
        return allowsDescriptors;
    }

    /** Goes one level deeper into a value. Pair it with {@link #leave()} in a {@code finally}. */
    public void enter() {
        if (depth == MAX_DEPTH) {
            throw malformed("Values are nested more than " + MAX_DEPTH + " deep");
        }
        depth++;
    }

    public void leave() {
        depth--;
    }

    public int depth() {
        return depth;
    }

    /** Counts levels that were entered before the value came to this parcel; a negative number takes them back. */
    public void addDepth(int levels) {
        depth += levels;
    }

    public BadParcelableException malformed(String problem) {
        return new BadParcelableException(problem + " (position " + position + ", size " + size + ")");
    }

    // Writing at the position

    public void writeInt(int value) {
        int offset = claim(Integer.BYTES);
        Memory.putInt(address + offset, value);
        Reference.reachabilityFence(this);
    }

    public void writeLong(long value) {
        int offset = claim(Long.BYTES);
        Memory.putLong(address + offset, value);
        Reference.reachabilityFence(this);
    }

    /** Writes a header word, {@code length} bytes of a primitive array, and padding. */
    public void writeArray(int header, Object array, long arrayIndex, long length) {
        long start = claimPadded(header, length);
        Memory.copyFromArray(array, arrayIndex, start, length);
        Reference.reachabilityFence(this);
    }

    /** Writes the count of UTF-16 units, the units, a terminator and padding. */
    public void writeChars(String text) {
        int count = text.length();
        long start = claimPadded(count, 2L * count + Character.BYTES);
        for (int i = 0; i < count; i++) {
            Memory.putChar(start + 2L * i, text.charAt(i));
        }
        Memory.putChar(start + 2L * count, '\0');
        Reference.reachabilityFence(this);
    }

    /** Writes one word, then the first {@code length} bytes of the others. The length is a multiple of 4. */
    public void writeWords(long first, long[] words, int length) {
        int offset = claim(Long.BYTES + length);
        long start = address + offset + Long.BYTES;
        Memory.putLong(start - Long.BYTES, first);
        int whole = length >>> 3;
        for (int i = 0; i < whole; i++) {
            Memory.putLong(start + 8L * i, words[i]);
        }
        if ((length & Integer.BYTES) != 0) {
            Memory.putInt(start + 8L * whole, (int) words[whole]);
        }
        Reference.reachabilityFence(this);
    }

    /**
     * Lays out a byte array, and returns its elements' offset. They are zeroed, unless they may lie as found in a
     * lease.
     */
    public int reserveBytes(int length, boolean asFound) {
        long start = claimPadded(length, length);
        if (!asFound || lease() == null) {
            Holdings.zero(start, length);
        }
        Reference.reachabilityFence(this);
        return (int) (start - address);
    }

    /** Leaves room for a length, and returns where the bytes that it counts start. */
    public int beginLength() {
        writeInt(0);
        return position;
    }

    public void endLength(int start) {
        putInt(start - Integer.BYTES, position - start);
    }

    /** Moves past {@code length} bytes that the caller goes on to write, every one, and returns their offset. */
    public int claim(long length) {
        int offset = position;
        long end = offset + length;
        if (offset != size || end > writeLimit) {
            return claimSlowly(offset, end);
        }
        position = (int) end;
        size = (int) end;
        return offset;
    }

    private int claimSlowly(int offset, long end) {
        ensureWritable(end);
        if (offset < size) {
            objects.drop(offset, (int) Math.min(end, size));
        }
        if (end > size) {
            extend(offset, (int) end);
        }
        position = (int) end;
        return offset;
    }

    /** Returns the address of the bytes between the header and the padding. */
    private long claimPadded(int header, long length) {
        long padded = padded(length);
        int offset = claim(Integer.BYTES + padded);
        long start = address + offset;
        if (padded != length) {
            Memory.putInt(start + padded, 0);
        }
        Memory.putInt(start, header);
        return start + Integer.BYTES;
    }

    /** Grows to {@code end}, with zeros from the old end up to {@code gapEnd}. */
    private void extend(int gapEnd, int end) {
        ensureWritable(end);
        if (gapEnd > size) {
            Holdings.zero(address + size, gapEnd - size);
        }
        size = end;
        Reference.reachabilityFence(this);
    }

    // Reading at the position

    public int readInt() {
        int offset = position;
        if (!isPlain(offset, Integer.BYTES) && !admit(offset, Integer.BYTES)) {
            position = offset + Integer.BYTES;
            return 0;
        }
        position = offset + Integer.BYTES;
        int value = Memory.getInt(address + offset);
        Reference.reachabilityFence(this);
        return value;
    }

    public long readLong() {
        int offset = position;
        if (!isPlain(offset, Long.BYTES) && !admit(offset, Long.BYTES)) {
            position = offset + Long.BYTES;
            return 0;
        }
        position = offset + Long.BYTES;
        long value = Memory.getLong(address + offset);
        Reference.reachabilityFence(this);
        return value;
    }

    /**
     * Reads a count of elements that take at least {@code elementSize} bytes each and can all be there; -1 for null.
     */
    public int readCount(int elementSize) {
        int count = readInt();
        if (count < -1 || (long) count * elementSize > size - position) {
            throw malformed("A count of " + count + " does not fit the " + available() + " bytes that remain");
        }
        return count;
    }

    /** Reads a number of bytes that follow, and can all be there. */
    public int readLength() {
        int length = readCount(Byte.BYTES);
        if (length < 0) {
            throw malformed("A length cannot be negative");
        }
        return length;
    }

    /** Fills {@code length} bytes of a primitive array, and skips the padding. */
    public void readArray(Object array, long arrayIndex, long length) {
        int offset = consume(length);
        Memory.copyToArray(address + offset, array, arrayIndex, length);
        Reference.reachabilityFence(this);
    }

    /** Moves past {@code length} bytes of plain data and their padding, and returns their offset. */
    public int consume(long length) {
        int offset = position;
        long padded = padded(length);
        if (!isPlain(offset, padded) && !admit(offset, padded)) {
            throw malformed("Expected " + length + " bytes of plain data, but a binder or descriptor lies among them");
        }
        position = offset + (int) padded;
        return offset;
    }

    /** If what follows is as {@link #writeWords} writes it, whatever its first word, moves past it. */
    public boolean skipWords(long[] words, int length) {
        int offset = position;
        int total = Long.BYTES + length;
        if (!isPlain(offset, total) && (total > available() || !admit(offset, total))) {
            return false;
        }
        long start = address + offset + Long.BYTES;
        long difference = 0;
        int whole = length >>> 3;
        for (int i = 0; i < whole; i++) {
            difference |= Memory.getLong(start + 8L * i) ^ words[i];
        }
        if ((length & Integer.BYTES) != 0) {
            difference |= Memory.getInt(start + 8L * whole) ^ (int) words[whole];
        }
        Reference.reachabilityFence(this);
        if (difference != 0) {
            return false;
        }
        position = offset + total;
        return true;
    }

    /** Moves past {@code length} bytes, and returns the table's entry for their start, which stays the parcel's. */
    public @Nullable ParcelObject readObject(int length) {
        int offset = position;
        checkAvailable(length);
        position = offset + length;
        return objects.at(offset);
    }

    private boolean isPlain(int offset, long length) {
        return offset + length <= readLimit;
    }

    /** The slow path of a read at the position. Returns false if the bytes are part of an object. */
    private boolean admit(int offset, long length) {
        checkAvailable(length);
        int end = offset + (int) length;
        readLimit = objects.count() == 0 ? size : objects.offset(0);
        return !objects.overlaps(offset, end);
    }

    private void checkAvailable(long length) {
        if (position() + length > size) {
            throw malformed("Cannot read " + length + " bytes past the end of the parcel");
        }
    }

    // Access at an offset, within the size

    public int getInt(int offset) {
        int value = Memory.getInt(readable(offset, Integer.BYTES));
        Reference.reachabilityFence(this);
        return value;
    }

    public void get(int offset, Object array, long arrayIndex, int length) {
        Memory.copyToArray(readable(offset, length), array, arrayIndex, length);
        Reference.reachabilityFence(this);
    }

    public void putInt(int offset, int value) {
        Memory.putInt(writable(offset, Integer.BYTES), value);
        Reference.reachabilityFence(this);
    }

    public void put(int offset, Object array, long arrayIndex, int length) {
        Memory.copyFromArray(array, arrayIndex, writable(offset, length), length);
        Reference.reachabilityFence(this);
    }

    /** Fills what remains of the buffer, whose position stays. */
    public void get(int offset, ByteBuffer target, int length) {
        Memory.copyToBuffer(readable(offset, length), target, length);
        Reference.reachabilityFence(this);
    }

    public void put(int offset, ByteBuffer source, int length) {
        Memory.copyFromBuffer(source, writable(offset, length), length);
        Reference.reachabilityFence(this);
    }

    public void fill(int offset, int length, byte value) {
        Memory.fill(writable(offset, length), length, value);
        Reference.reachabilityFence(this);
    }

    /** Copies bytes, without objects, from any parcel including this one. */
    public void copy(int offset, ParcelBuffer source, int sourceOffset, int length) {
        source.readable(sourceOffset, length);
        // This may move the source too, so its address is taken afterwards.
        long target = writable(offset, length);
        Memory.copy(source.address + sourceOffset, target, length);
        Reference.reachabilityFence(source);
        Reference.reachabilityFence(this);
    }

    /** Copies bytes, without objects, from any parcel to the position, and returns their offset. */
    public int append(ParcelBuffer source, int sourceOffset, int length) {
        source.readable(sourceOffset, length);
        int offset = claim(length);
        copy(offset, source, sourceOffset, length);
        return offset;
    }

    /** Copies foreign memory to the position. */
    public void append(long source, int length) {
        int offset = claim(length);
        Memory.copy(source, address + offset, length);
        Reference.reachabilityFence(this);
    }

    private long readable(int offset, int length) {
        Objects.checkFromIndexSize(offset, length, size);

        return address + offset;
    }

    private long writable(int offset, int length) {
        Objects.checkFromIndexSize(offset, length, size);
        checkWritable(offset + length);
        objects.drop(offset, offset + length);
        return address + offset;
    }
}

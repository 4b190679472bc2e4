package io.jbinder.parcel;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.memory.Memory;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A window on a {@code byte[]} inside a parcel, to fill or read it where it lies.
 *
 * <p>{@link Parcel#writeView} and {@link Parcel#readView} point a view at its bytes, and can point the same view again
 * and again. Indexes count bytes from the start of the window, need no alignment, and throw {@link
 * IndexOutOfBoundsException} outside it. Numbers are little-endian.
 *
 * <p>A view follows its parcel's growth. It throws {@link IllegalStateException} once the parcel is recycled, is cut
 * shorter or receives other contents. It belongs to the thread that has the parcel.
 *
 * <p>The sender of a received parcel can still change its bytes: read a value once, then check it.
 */
@SuppressWarnings("ReachabilityFenceUsage") // The checks throw before the access, so no path leaves after it unfenced.
public final class ParcelView {
    private @Nullable ParcelBuffer buffer;
    private long generation;
    private int start;
    private int length;

    /** A view that points nowhere yet. */
    public ParcelView() {}

    ParcelView pointAt(ParcelBuffer buffer, int start, int length) {
        this.buffer = buffer;
        this.generation = buffer.generation();
        this.start = start;
        this.length = length;
        return this;
    }

    /** The size of the window in bytes. */
    public int length() {
        live();
        return length;
    }

    /**
     * The window as a direct, little-endian buffer, for another codec to fill. Fill it before you write more to the
     * parcel or send it: once the bytes have moved or gone, the buffer's limit is 0.
     *
     * <p>Slices and wrappers of the buffer are not told. Using them too late cannot crash the JVM, but it reads or
     * spoils other messages. On a received parcel this method copies the parcel first, as any write does.
     */
    public ByteBuffer asByteBuffer() {
        return live().lendBuffer(start, length, true);
    }

    /** As {@link #asByteBuffer()}, for another codec to read. It never moves a received payload. */
    public ByteBuffer asReadOnlyByteBuffer() {
        return live().lendBuffer(start, length, false);
    }

    public byte getByte(int index) {
        byte value = Memory.getByte(readable(index, Byte.BYTES));
        Reference.reachabilityFence(buffer);
        return value;
    }

    public void putByte(int index, byte value) {
        Memory.putByte(writable(index, Byte.BYTES), value);
        Reference.reachabilityFence(buffer);
    }

    public short getShort(int index) {
        short value = Memory.getShort(readable(index, Short.BYTES));
        Reference.reachabilityFence(buffer);
        return value;
    }

    public void putShort(int index, short value) {
        Memory.putShort(writable(index, Short.BYTES), value);
        Reference.reachabilityFence(buffer);
    }

    public int getInt(int index) {
        int value = Memory.getInt(readable(index, Integer.BYTES));
        Reference.reachabilityFence(buffer);
        return value;
    }

    public void putInt(int index, int value) {
        Memory.putInt(writable(index, Integer.BYTES), value);
        Reference.reachabilityFence(buffer);
    }

    public long getLong(int index) {
        long value = Memory.getLong(readable(index, Long.BYTES));
        Reference.reachabilityFence(buffer);
        return value;
    }

    public void putLong(int index, long value) {
        Memory.putLong(writable(index, Long.BYTES), value);
        Reference.reachabilityFence(buffer);
    }

    public float getFloat(int index) {
        return Float.intBitsToFloat(getInt(index));
    }

    public void putFloat(int index, float value) {
        putInt(index, Float.floatToRawIntBits(value));
    }

    public double getDouble(int index) {
        return Double.longBitsToDouble(getLong(index));
    }

    public void putDouble(int index, double value) {
        putLong(index, Double.doubleToRawLongBits(value));
    }

    /** Fills the whole array from the window. */
    public void getBytes(int index, byte[] target) {
        getBytes(index, target, 0, target.length);
    }

    /** Copies {@code count} bytes from the window into the array. */
    public void getBytes(int index, byte[] target, int targetIndex, int count) {
        Objects.checkFromIndexSize(targetIndex, count, target.length);
        live().get(offset(index, count), target, targetIndex, count);
    }

    /** Fills what remains of the buffer from the window, and moves the buffer's position to its limit. */
    public void getBytes(int index, ByteBuffer target) {
        if (target.isReadOnly()) {
            throw new ReadOnlyBufferException();
        }
        int from = target.position();
        int count = target.limit() - from;
        live().get(offset(index, count), target, count);
        target.position(from + count);
    }

    /** Copies the whole array into the window. */
    public void putBytes(int index, byte[] source) {
        putBytes(index, source, 0, source.length);
    }

    /** Copies {@code count} bytes from the array into the window. */
    public void putBytes(int index, byte[] source, int sourceIndex, int count) {
        Objects.checkFromIndexSize(sourceIndex, count, source.length);
        live().put(offset(index, count), source, sourceIndex, count);
    }

    /** Copies what remains of the buffer into the window, and moves the buffer's position to its limit. */
    public void putBytes(int index, ByteBuffer source) {
        int from = source.position();
        int count = source.limit() - from;
        live().put(offset(index, count), source, count);
        source.position(from + count);
    }

    /** Copies {@code count} bytes from another window, or from this one. The ranges may overlap. */
    public void putBytes(int index, ParcelView source, int sourceIndex, int count) {
        live().copy(offset(index, count), source.live(), source.offset(sourceIndex, count), count);
    }

    /** Sets {@code count} bytes to one value. */
    public void fill(int index, int count, byte value) {
        live().fill(offset(index, count), count, value);
    }

    private ParcelBuffer live() {
        ParcelBuffer current = buffer;
        if (current == null || current.generation() != generation) {
            throw stale();
        }
        return current;
    }

    /**
     * Only the index check depends on the index, so a loop over a view compiles like a loop over an array. This and
     * {@link #writable} repeat their steps because the JIT inlines only so many calls deep.
     */
    private long readable(int index, int count) {
        ParcelBuffer current = buffer;
        if (current == null || current.generation() != generation) {
            throw stale();
        }
        return current.address() + start + Objects.checkIndex(index, length - count + 1);
    }

    private long writable(int index, int count) {
        ParcelBuffer current = buffer;
        if (current == null || current.generation() != generation) {
            throw stale();
        }
        current.checkWritable(start + length);
        return current.address() + start + Objects.checkIndex(index, length - count + 1);
    }

    private IllegalStateException stale() {
        return new IllegalStateException(
                buffer == null
                        ? "This view points nowhere: pass it to Parcel.writeView or Parcel.readView first"
                        : "This view's parcel was recycled, was cut shorter or has received other contents");
    }

    private int offset(int index, int count) {
        return start + Objects.checkFromIndexSize(index, count, length);
    }
}

package io.jbinder.parcel.internal.slot;

import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.Parcelable;
import io.jbinder.parcel.SlotCreator;
import io.jbinder.parcel.SlotReader;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.memory.Memory;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads forward through a small stretch of memory that its owner keeps mapped, and that a peer may change meanwhile.
 * Each count is read once, and checked as a local value.
 *
 * <p>It handles only what is well formed. At anything else it spills: it copies all into a parcel, which reads that
 * value afresh and all that follow. So every error is the parcel's own.
 */
public final class InPlaceReader implements SlotReader {
    /** A limit that no read passes. */
    private static final int NO_DATA = -1;

    private static final int ABSENT = -1;
    private static final int UNUSUAL = -2;
    private static final char[] NO_UNITS = {};

    private final Supplier<Parcel> emptyParcel;
    private long address;
    private int position;
    private int limit = NO_DATA;
    private long run;
    private int runSize;
    private @Nullable Parcel spilled;
    private char[] units = NO_UNITS;

    public InPlaceReader(Supplier<Parcel> emptyParcel) {
        this.emptyParcel = emptyParcel;
    }

    /**
     * The reader must not have spilled since it was closed. The size must fit a slot, where values cannot nest as deep
     * as a parcel's limit.
     */
    public void open(long start, int size) {
        address = start;
        position = 0;
        limit = size;
    }

    /** Reads a parcel from the start, as if it had spilled there. */
    public void open(Parcel parcel) {
        spilled = parcel;
    }

    /** Refuses all use until it is opened again. */
    public void close() {
        limit = NO_DATA;
        runSize = 0;
        spilled = null;
    }

    /** Whether it is open and has not spilled. */
    public boolean isInPlace() {
        return limit != NO_DATA;
    }

    /** Appends all that it was opened on, and must not have spilled. */
    public void copyTo(ParcelBuffer parcel) {
        parcel.append(address, Math.max(0, limit));
    }

    @Override
    public int dataPosition() {
        return isInPlace() ? position : spill().dataPosition();
    }

    @Override
    public int dataAvail() {
        return isInPlace() ? limit - position : spill().dataAvail();
    }

    @Override
    public void setDataPosition(int next) {
        if (next >= position && next <= limit) {
            position = next;
        } else {
            spill().setDataPosition(next);
        }
    }

    @Override
    public void beginRun(int size) {
        int at = position;
        if (size < 0 || size > limit - at) {
            run = consumeInParcel(size);
        } else {
            position = at + size;
            run = address + at;
        }
        runSize = size;
    }

    @Override
    public boolean tryBeginSizedRun(int size) {
        int at = position + Integer.BYTES;
        if (size < 0 || size > limit - at || Memory.getInt(address + position) != size + Integer.BYTES) {
            return false;
        }
        position = at + size;
        run = address + at;
        runSize = size;
        return true;
    }

    @Override
    public int getInt(int offset) {
        return Memory.getInt(Runs.at(run, runSize, offset, Integer.BYTES));
    }

    @Override
    public long getLong(int offset) {
        return Memory.getLong(Runs.at(run, runSize, offset, Long.BYTES));
    }

    @Override
    public float getFloat(int offset) {
        return Float.intBitsToFloat(getInt(offset));
    }

    @Override
    public double getDouble(int offset) {
        return Double.longBitsToDouble(getLong(offset));
    }

    @Override
    public void enforceNoDataAvail() {
        if (position != limit) {
            spill().enforceNoDataAvail();
        }
    }

    @Override
    public void readException() {
        if (position + Integer.BYTES <= limit && Memory.getInt(address + position) == 0) {
            position += Integer.BYTES;
        } else {
            spill().readException();
        }
    }

    @Override
    public int readInt() {
        int at = position;
        if (at + Integer.BYTES > limit) {
            return spill().readInt();
        }
        position = at + Integer.BYTES;
        return Memory.getInt(address + at);
    }

    @Override
    public long readLong() {
        int at = position;
        if (at + Long.BYTES > limit) {
            return spill().readLong();
        }
        position = at + Long.BYTES;
        return Memory.getLong(address + at);
    }

    @Override
    public float readFloat() {
        return Float.intBitsToFloat(readInt());
    }

    @Override
    public double readDouble() {
        return Double.longBitsToDouble(readLong());
    }

    @Override
    public boolean readBoolean() {
        return readInt() != 0;
    }

    @Override
    public byte readByte() {
        return (byte) readInt();
    }

    @Override
    public @Nullable String readString() {
        int start = position;
        int count = readCount(Character.BYTES);
        if (count < 0) {
            return count == ABSENT ? null : spill().readString();
        }
        long first = address + position;
        int end = position + (int) ParcelBuffer.padded((count + 1L) * Character.BYTES);
        if (end > limit || Memory.getChar(first + (long) count * Character.BYTES) != 0) {
            position = start;
            return spill().readString();
        }
        position = end;
        if (units.length < count) {
            units = new char[Integer.highestOneBit(2 * count - 1)];
        }
        Memory.copyToArray(first, units, 0, (long) count * Character.BYTES);
        return new String(units, 0, count);
    }

    @Override
    public byte @Nullable [] createByteArray() {
        int count = readCount(Byte.BYTES);
        if (count < 0) {
            return count == ABSENT ? null : spill().createByteArray();
        }
        return fill(new byte[count], count * Byte.BYTES);
    }

    @Override
    public int @Nullable [] createIntArray() {
        int count = readCount(Integer.BYTES);
        if (count < 0) {
            return count == ABSENT ? null : spill().createIntArray();
        }
        return fill(new int[count], count * Integer.BYTES);
    }

    @Override
    public long @Nullable [] createLongArray() {
        int count = readCount(Long.BYTES);
        if (count < 0) {
            return count == ABSENT ? null : spill().createLongArray();
        }
        return fill(new long[count], count * Long.BYTES);
    }

    @Override
    public float @Nullable [] createFloatArray() {
        int count = readCount(Float.BYTES);
        if (count < 0) {
            return count == ABSENT ? null : spill().createFloatArray();
        }
        return fill(new float[count], count * Float.BYTES);
    }

    @Override
    public double @Nullable [] createDoubleArray() {
        int count = readCount(Double.BYTES);
        if (count < 0) {
            return count == ABSENT ? null : spill().createDoubleArray();
        }
        return fill(new double[count], count * Double.BYTES);
    }

    @Override
    public boolean @Nullable [] createBooleanArray() {
        int count = readCount(Integer.BYTES);
        if (count < 0) {
            return count == ABSENT ? null : spill().createBooleanArray();
        }
        boolean[] array = new boolean[count];
        for (int i = 0; i < count; i++) {
            array[i] = readBoolean();
        }
        return array;
    }

    @Override
    public char @Nullable [] createCharArray() {
        int count = readCount(Integer.BYTES);
        if (count < 0) {
            return count == ABSENT ? null : spill().createCharArray();
        }
        char[] array = new char[count];
        for (int i = 0; i < count; i++) {
            array[i] = (char) readInt();
        }
        return array;
    }

    @Override
    public short @Nullable [] createShortArray() {
        int count = readCount(Integer.BYTES);
        if (count < 0) {
            return count == ABSENT ? null : spill().createShortArray();
        }
        short[] array = new short[count];
        for (int i = 0; i < count; i++) {
            array[i] = (short) readInt();
        }
        return array;
    }

    @Override
    public @Nullable String @Nullable [] createStringArray() {
        int count = readCount(Integer.BYTES);
        if (count < 0) {
            return count == ABSENT ? null : spill().createStringArray();
        }
        @Nullable String[] array = new String[count];
        for (int i = 0; i < count; i++) {
            array[i] = readString();
        }
        return array;
    }

    @Override
    public <T> @Nullable T readTypedObject(Parcelable.Creator<T> creator) {
        if (isInPlace() && creator instanceof SlotCreator<T> inPlace) {
            return readInt() == 0 ? null : inPlace.createFromSlot(this);
        }
        return spill().readTypedObject(creator);
    }

    @Override
    public <T> T @Nullable [] createTypedArray(Parcelable.Creator<T> creator) {
        int count = readCount(Integer.BYTES);
        if (count < 0) {
            return count == ABSENT ? null : spill().createTypedArray(creator);
        }
        T[] array = creator.newArray(count);
        for (int i = 0; i < count; i++) {
            array[i] = readTypedObject(creator);
        }
        return array;
    }

    private long consumeInParcel(int size) {
        ParcelBuffer.checkSize(size);
        ParcelBuffer buffer = ParcelBuffer.of(spill());
        return buffer.address() + buffer.consume(size);
    }

    /** A count whose elements and padding are all there, or ABSENT. Otherwise UNUSUAL, and the position stays. */
    private int readCount(int elementSize) {
        int elements = position + Integer.BYTES;
        if (elements > limit) {
            return UNUSUAL;
        }
        int count = Memory.getInt(address + position);
        if (count != ABSENT && (count < 0 || ParcelBuffer.padded((long) count * elementSize) > limit - elements)) {
            return UNUSUAL;
        }
        position = elements;
        return count;
    }

    private <A> A fill(A array, int length) {
        Memory.copyToArray(address + position, array, 0, length);
        position += (int) ParcelBuffer.padded(length);
        return array;
    }

    private Parcel spill() {
        // What comes next may move the parcel's memory.
        runSize = 0;
        Parcel parcel = spilled;
        if (parcel == null) {
            if (!isInPlace()) {
                throw new IllegalStateException("This call has ended");
            }
            parcel = emptyParcel.get();
            ParcelBuffer.of(parcel).receiveCopy(address, limit);
            parcel.setDataPosition(position);
            limit = NO_DATA;
            spilled = parcel;
        }
        return parcel;
    }
}

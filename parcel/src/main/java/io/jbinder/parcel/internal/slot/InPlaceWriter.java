package io.jbinder.parcel.internal.slot;

import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.Parcelable;
import io.jbinder.parcel.SlotCreator;
import io.jbinder.parcel.SlotWriter;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.memory.Memory;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Appends to a small stretch of memory that its owner keeps mapped. At the first value that does not fit, all that was
 * written spills into a parcel, and each later write goes there. One comparison with the limit decides both.
 */
public final class InPlaceWriter implements SlotWriter {
    /** A limit that no write passes. */
    private static final int NO_ROOM = -1;

    /** Where a writer goes on when its memory will not do. */
    public interface Overflow {
        /** Returns a parcel that ends with a copy of these bytes. The memory is not touched again. */
        Parcel takeOver(long address, int size);
    }

    private final Overflow overflow;
    private long address;
    private int position;
    private int limit = NO_ROOM;
    private int depth;
    private long run;
    private int runSize;
    private @Nullable Parcel spilled;

    /** How many bytes of the parcel come before ours. */
    private int prefix;

    public InPlaceWriter(Overflow overflow) {
        this.overflow = overflow;
    }

    /** The writer must not have spilled since it was closed. With a capacity of 0, no address is needed. */
    public void open(long start, int capacity) {
        address = start;
        position = 0;
        depth = 0;
        limit = capacity;
    }

    /** Lets a closed writer fill one run, and nothing else. */
    public void openRun(long start, int size) {
        run = start;
        runSize = size;
    }

    public void closeRun() {
        runSize = 0;
    }

    /** Refuses all use until it is opened again. */
    public void close() {
        limit = NO_ROOM;
        runSize = 0;
        spilled = null;
    }

    /** Whether it is open and has not spilled. */
    public boolean isInPlace() {
        return limit != NO_ROOM;
    }

    /** The bytes that were written in place. */
    public int size() {
        return position;
    }

    /** The parcel that has all that was written. */
    public Parcel spill() {
        // What comes next may move the parcel's memory.
        runSize = 0;
        Parcel parcel = spilled;
        if (parcel == null) {
            if (!isInPlace()) {
                throw new IllegalStateException("This call has ended");
            }
            limit = NO_ROOM;
            parcel = overflow.takeOver(address, position);
            prefix = parcel.dataPosition() - position;
            spilled = parcel;
        }
        return parcel;
    }

    @Override
    public int dataPosition() {
        return isInPlace() ? position : spill().dataPosition() - prefix;
    }

    @Override
    public void writeSizeAt(int start) {
        if (isInPlace() && start >= 0 && start <= position - Integer.BYTES) {
            Memory.putInt(address + start, position - start);
        } else {
            ParcelBuffer.of(spill()).putInt(prefix + start, dataPosition() - start);
        }
    }

    @Override
    public void beginRun(int size) {
        int at = position;
        if (size < 0 || size > limit - at) {
            run = claimInParcel(size);
        } else {
            position = at + size;
            run = address + at;
        }
        runSize = size;
    }

    @Override
    public void putInt(int offset, int value) {
        Memory.putInt(Runs.at(run, runSize, offset, Integer.BYTES), value);
    }

    @Override
    public void putLong(int offset, long value) {
        Memory.putLong(Runs.at(run, runSize, offset, Long.BYTES), value);
    }

    @Override
    public void putFloat(int offset, float value) {
        putInt(offset, Float.floatToRawIntBits(value));
    }

    @Override
    public void putDouble(int offset, double value) {
        putLong(offset, Double.doubleToRawLongBits(value));
    }

    @Override
    public void writeNoException() {
        writeInt(0);
    }

    @Override
    public void writeInt(int value) {
        int at = position;
        if (at + Integer.BYTES > limit) {
            spill().writeInt(value);
            return;
        }
        position = at + Integer.BYTES;
        Memory.putInt(address + at, value);
    }

    @Override
    public void writeLong(long value) {
        int at = position;
        if (at + Long.BYTES > limit) {
            spill().writeLong(value);
            return;
        }
        position = at + Long.BYTES;
        Memory.putLong(address + at, value);
    }

    @Override
    public void writeFloat(float value) {
        writeInt(Float.floatToRawIntBits(value));
    }

    @Override
    public void writeDouble(double value) {
        writeLong(Double.doubleToRawLongBits(value));
    }

    @Override
    public void writeBoolean(boolean value) {
        writeInt(value ? 1 : 0);
    }

    @Override
    public void writeByte(byte value) {
        writeInt(value);
    }

    @Override
    public void writeString(@Nullable String value) {
        long units = value == null ? 0 : beginPadded(value.length(), (value.length() + 1L) * Character.BYTES);
        if (value == null || units == 0) {
            writeAbsentOrLarge(value, Parcel::writeString);
            return;
        }
        for (int i = 0; i < value.length(); i++) {
            Memory.putChar(units + (long) i * Character.BYTES, value.charAt(i));
        }
    }

    @Override
    public void writeByteArray(byte @Nullable [] value) {
        if (value == null || !copyArray(value, value.length, Byte.BYTES)) {
            writeAbsentOrLarge(value, Parcel::writeByteArray);
        }
    }

    @Override
    public void writeIntArray(int @Nullable [] value) {
        if (value == null || !copyArray(value, value.length, Integer.BYTES)) {
            writeAbsentOrLarge(value, Parcel::writeIntArray);
        }
    }

    @Override
    public void writeLongArray(long @Nullable [] value) {
        if (value == null || !copyArray(value, value.length, Long.BYTES)) {
            writeAbsentOrLarge(value, Parcel::writeLongArray);
        }
    }

    @Override
    public void writeFloatArray(float @Nullable [] value) {
        if (value == null || !copyArray(value, value.length, Float.BYTES)) {
            writeAbsentOrLarge(value, Parcel::writeFloatArray);
        }
    }

    @Override
    public void writeDoubleArray(double @Nullable [] value) {
        if (value == null || !copyArray(value, value.length, Double.BYTES)) {
            writeAbsentOrLarge(value, Parcel::writeDoubleArray);
        }
    }

    @Override
    public void writeBooleanArray(boolean @Nullable [] value) {
        if (value == null || !beginInts(value.length)) {
            writeAbsentOrLarge(value, Parcel::writeBooleanArray);
            return;
        }
        for (boolean element : value) {
            writeInt(element ? 1 : 0);
        }
    }

    @Override
    public void writeCharArray(char @Nullable [] value) {
        if (value == null || !beginInts(value.length)) {
            writeAbsentOrLarge(value, Parcel::writeCharArray);
            return;
        }
        for (char element : value) {
            writeInt(element);
        }
    }

    @Override
    public void writeShortArray(short @Nullable [] value) {
        if (value == null || !beginInts(value.length)) {
            writeAbsentOrLarge(value, Parcel::writeShortArray);
            return;
        }
        for (short element : value) {
            writeInt(element);
        }
    }

    @Override
    public void writeStringArray(@Nullable String @Nullable [] value) {
        if (value == null || !beginInts(value.length)) {
            writeAbsentOrLarge(value, Parcel::writeStringArray);
            return;
        }
        for (String element : value) {
            writeString(element);
        }
    }

    @Override
    @SuppressWarnings("unchecked") // A creator of another class fails its own cast.
    public <T extends Parcelable> void writeTypedObject(@Nullable T value, int flags, Parcelable.Creator<?> creator) {
        if (value == null) {
            writeInt(0);
        } else if (isInPlace() && creator instanceof SlotCreator<?> inPlace) {
            writeInt(1);
            depth++;
            ((SlotCreator<T>) inPlace).writeToSlot(value, this, flags);
            depth--;
        } else {
            writeThroughParcel(value, flags);
        }
    }

    @Override
    public <T extends Parcelable> void writeTypedArray(T @Nullable [] value, int flags, Parcelable.Creator<?> creator) {
        if (value == null) {
            writeInt(-1);
            return;
        }
        writeInt(value.length);
        for (T element : value) {
            writeTypedObject(element, flags, creator);
        }
    }

    private long claimInParcel(int size) {
        ParcelBuffer.checkSize(size);
        ParcelBuffer buffer = ParcelBuffer.of(spill());
        int offset = buffer.claim(size);
        return buffer.address() + offset;
    }

    /** The levels that were entered in place count toward the parcel's limit. Too few fit a slot to reach it. */
    private void writeThroughParcel(Parcelable value, int flags) {
        Parcel parcel = spill();
        ParcelBuffer buffer = ParcelBuffer.of(parcel);
        buffer.addDepth(depth);
        try {
            parcel.writeTypedObject(value, flags);
        } finally {
            buffer.addDepth(-depth);
        }
    }

    private <T> void writeAbsentOrLarge(@Nullable T value, BiConsumer<Parcel, T> writeLarge) {
        if (value == null) {
            writeInt(-1);
        } else {
            writeLarge.accept(spill(), value);
        }
    }

    /** Writes the count if there is room for as many ints after it. */
    private boolean beginInts(int count) {
        boolean fits = position + (count + 1L) * Integer.BYTES <= limit;
        if (fits) {
            writeInt(count);
        }
        return fits;
    }

    private boolean copyArray(Object array, int count, int elementSize) {
        long length = (long) count * elementSize;
        long elements = beginPadded(count, length);
        if (elements != 0) {
            Memory.copyFromArray(array, 0, elements, length);
        }
        return elements != 0;
    }

    /** Writes a count, and moves past bytes whose last word it zeroes. Returns their address, or 0 if none fit. */
    private long beginPadded(int count, long length) {
        long end = position + Integer.BYTES + ParcelBuffer.padded(length);
        if (end > limit) {
            return 0;
        }
        long start = address + position;
        Memory.putInt(address + end - Integer.BYTES, 0);
        Memory.putInt(start, count);
        position = (int) end;
        return start + Integer.BYTES;
    }
}

package io.jbinder.parcel;

import org.jspecify.annotations.Nullable;

/**
 * Where generated code writes a call's arguments or result: straight into the memory in which they travel. Other code
 * has no use for it, and only the library implements it.
 *
 * <p>Each method writes the bytes that its namesake in {@link Parcel} writes. What does not fit moves to a parcel
 * unnoticed. A writer belongs to one thread, and is valid until its call ends.
 */
public interface SlotWriter {
    /** How many bytes have been written. */
    int dataPosition();

    /** Replaces the int at {@code start} with the number of bytes from there to the position. */
    void writeSizeAt(int start);

    /**
     * Moves past a run of this many bytes, all of which the {@code put} methods must fill before anything else is
     * written. Their offsets count from its start, and are checked against its size.
     */
    void beginRun(int size);

    void putInt(int offset, int value);

    void putLong(int offset, long value);

    void putFloat(int offset, float value);

    void putDouble(int offset, double value);

    void writeNoException();

    void writeInt(int value);

    void writeLong(long value);

    void writeFloat(float value);

    void writeDouble(double value);

    void writeBoolean(boolean value);

    void writeByte(byte value);

    void writeString(@Nullable String value);

    void writeByteArray(byte @Nullable [] value);

    void writeBooleanArray(boolean @Nullable [] value);

    void writeCharArray(char @Nullable [] value);

    void writeShortArray(short @Nullable [] value);

    void writeIntArray(int @Nullable [] value);

    void writeLongArray(long @Nullable [] value);

    void writeFloatArray(float @Nullable [] value);

    void writeDoubleArray(double @Nullable [] value);

    void writeStringArray(@Nullable String @Nullable [] value);

    /** In place if the creator is a {@link SlotCreator}, and otherwise through a parcel. */
    <T extends Parcelable> void writeTypedObject(@Nullable T value, int flags, Parcelable.Creator<?> creator);

    <T extends Parcelable> void writeTypedArray(T @Nullable [] value, int flags, Parcelable.Creator<?> creator);
}

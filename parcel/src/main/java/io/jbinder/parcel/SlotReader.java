package io.jbinder.parcel;

import org.jspecify.annotations.Nullable;

/**
 * Where generated code reads a call's arguments or result: in the memory in which they travelled. Other code has no use
 * for it, and only the library implements it.
 *
 * <p>Each method returns and throws what its namesake in {@link Parcel} does. The sender can change that memory at any
 * time, so each value is read once: moving backward continues in a private copy. A reader belongs to one thread, and is
 * valid until its call ends.
 */
public interface SlotReader {
    int dataPosition();

    int dataAvail();

    void setDataPosition(int position);

    /**
     * Moves past a run of this many bytes, which the {@code get} methods read until anything else is read. Their
     * offsets count from its start, and are checked against its size.
     */
    void beginRun(int size);

    /** If a size word follows that counts itself and exactly this many bytes, may begin a run of them and say so. */
    boolean tryBeginSizedRun(int size);

    int getInt(int offset);

    long getLong(int offset);

    float getFloat(int offset);

    double getDouble(int offset);

    void enforceNoDataAvail();

    void readException();

    int readInt();

    long readLong();

    float readFloat();

    double readDouble();

    boolean readBoolean();

    byte readByte();

    @Nullable
    String readString();

    byte @Nullable [] createByteArray();

    boolean @Nullable [] createBooleanArray();

    char @Nullable [] createCharArray();

    short @Nullable [] createShortArray();

    int @Nullable [] createIntArray();

    long @Nullable [] createLongArray();

    float @Nullable [] createFloatArray();

    double @Nullable [] createDoubleArray();

    @Nullable
    String @Nullable [] createStringArray();

    /** In place if the creator is a {@link SlotCreator}, and otherwise from a copy. */
    <T> @Nullable T readTypedObject(Parcelable.Creator<T> creator);

    <T> T @Nullable [] createTypedArray(Parcelable.Creator<T> creator);
}

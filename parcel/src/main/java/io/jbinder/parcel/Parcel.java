package io.jbinder.parcel;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelPool;
import io.jbinder.parcel.internal.buffer.RemoteTarget;
import io.jbinder.parcel.internal.codec.ByteArrayCodec;
import io.jbinder.parcel.internal.codec.ExceptionCodec;
import io.jbinder.parcel.internal.codec.FixedArrayCodec;
import io.jbinder.parcel.internal.codec.ObjectCodec;
import io.jbinder.parcel.internal.codec.ParcelableCodec;
import io.jbinder.parcel.internal.codec.PrimitiveArrayCodec;
import io.jbinder.parcel.internal.codec.RangeCodec;
import io.jbinder.parcel.internal.codec.SequenceCodec;
import io.jbinder.parcel.internal.codec.StringCodec;
import io.jbinder.parcel.internal.codec.TokenCodec;
import io.jbinder.parcel.internal.codec.ValueReader;
import io.jbinder.parcel.internal.codec.ValueWriter;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.os.Descriptors;
import java.io.FileDescriptor;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The arguments or the result of a call: values in Android's byte layout, and a table of the binders and file
 * descriptors among them. Values carry no type, so they are read in the order in which they were written.
 *
 * <p>A parcel is off-heap and pooled: {@link #obtain()} one, and {@link #recycle()} or {@link #close()} it. After that
 * its methods throw {@link IllegalStateException}, until the pool hands it out again. One thread at a time may use it.
 *
 * <p>Reading past the end, a count that the remaining bytes cannot hold, and values nested more than 256 deep throw
 * {@link BadParcelableException}. Growing past 1 GiB throws {@link IllegalArgumentException}.
 *
 * <p>Arrays and lists may be null. A {@code create…} method returns a new one. A {@code read…} method that takes an
 * array fills it, and throws {@link BadParcelableException} if the written one had another length. A null class loader
 * means the one that loaded this class.
 */
// The signatures are Android's, raw types and all, so that code ports by changing imports.
@SuppressWarnings({"rawtypes", "unchecked", "NonApiType", "TypeParameterUnusedInFormals"})
public final class Parcel implements AutoCloseable {
    /** Reads strings, for the methods that take a creator. */
    public static final Parcelable.Creator<@Nullable String> STRING_CREATOR = new Parcelable.Creator<>() {
        @Override
        @SuppressWarnings("NullAway") // It does not see that the type argument is nullable.
        public @Nullable String createFromParcel(Parcel source) {
            return source.readString();
        }

        @Override
        public String[] newArray(int size) {
            return new String[size];
        }
    };

    private final ParcelBuffer buffer;
    private final boolean pooled;

    @SuppressWarnings("UnusedMethod") // ParcelBuffer calls it through a method handle.
    private Parcel(ParcelBuffer buffer, boolean pooled) {
        this.buffer = buffer;
        this.pooled = pooled;
    }

    // Life cycle

    /**
     * An empty parcel.
     *
     * @throws IllegalStateException if the JVM offers no raw memory; the message has the remedy
     */
    public static Parcel obtain() {
        Memory.check();
        Parcel parcel = ParcelPool.take();
        parcel.buffer.open();
        return parcel;
    }

    /**
     * An empty parcel for a call to the binder. A large one is written straight into the receiver's memory, so sending
     * it copies nothing, and that receiver can see it even if it is never sent. It can still go to any other binder.
     */
    public static Parcel obtain(IBinder target) {
        Parcel parcel = obtain();
        if (target instanceof RemoteTarget proxy) {
            parcel.buffer.placeIn(proxy.placement());
        }
        return parcel;
    }

    /** Lets go of the contents and returns the parcel to the pool. Does nothing if it is recycled already. */
    public void recycle() {
        if (buffer.isLive()) {
            buffer.checkRoomToClose();
            buffer.close();
            if (pooled) {
                ParcelPool.give(this);
            }
        }
    }

    /** The same as {@link #recycle()}. */
    @Override
    public void close() {
        recycle();
    }

    /** Has the parcel's memory zeroed when it is given up. Call it before writing a secret. */
    public void markSensitive() {
        buffer.markSensitive();
    }

    // Position, size and raw contents

    /** The bytes in the parcel, or the position if that is larger. */
    public int dataSize() {
        return Math.max(buffer.size(), buffer.position());
    }

    /** The bytes between the position and the end. */
    public int dataAvail() {
        return buffer.available();
    }

    /** The offset of the next read or write. */
    public int dataPosition() {
        return buffer.position();
    }

    /** The size of the memory that holds the contents. */
    public int dataCapacity() {
        return buffer.capacity();
    }

    /** Extends the parcel with zeros, or cuts it shorter, which drops the objects past the end and ends all views. */
    public void setDataSize(int size) {
        buffer.resize(size);
    }

    /** Moves the position. A write past the end fills the gap with zeros; a write over an object drops it. */
    public void setDataPosition(int position) {
        buffer.position(position);
    }

    /** Makes room for this many bytes in all. Never shrinks. */
    public void setDataCapacity(int size) {
        buffer.ensureWritable(size);
    }

    /**
     * The contents as bytes, which every later release can read.
     *
     * @throws IllegalStateException if the parcel holds a binder or a file descriptor
     */
    public byte[] marshall() {
        return RangeCodec.marshall(buffer);
    }

    /** Replaces the contents with bytes from {@link #marshall()}. The position is then at the end: rewind to read. */
    public void unmarshall(byte[] data, int offset, int length) {
        RangeCodec.unmarshall(buffer, data, offset, length);
    }

    /** Copies a range of a parcel to the position, with the binders and descriptors that lie wholly inside it. */
    public void appendFrom(Parcel parcel, int offset, int length) {
        RangeCodec.append(buffer, parcel.buffer, offset, length);
    }

    /** Whether the parcel holds a file descriptor. */
    public boolean hasFileDescriptors() {
        return hasFileDescriptors(0, buffer.size());
    }

    /** Whether a file descriptor lies wholly inside the range. */
    public boolean hasFileDescriptors(int offset, int length) {
        return RangeCodec.hasDescriptors(buffer, offset, length);
    }

    /** Forbids writing descriptors if the argument is false. Returns the value for {@link #restoreAllowFds}. */
    public boolean pushAllowFds(boolean allowFds) {
        return buffer.allowDescriptors(allowFds && buffer.allowsDescriptors());
    }

    /** Undoes {@link #pushAllowFds}. */
    public void restoreAllowFds(boolean lastValue) {
        buffer.allowDescriptors(lastValue);
    }

    // Headers of requests and replies

    /** Starts a request with the name of the interface that it is for. */
    public void writeInterfaceToken(String interfaceName) {
        TokenCodec.write(buffer, interfaceName);
    }

    /**
     * Reads the token that starts a request.
     *
     * @throws SecurityException if it is not one for this interface
     */
    public void enforceInterface(String interfaceName) {
        TokenCodec.enforce(buffer, interfaceName);
    }

    /** Throws {@link BadParcelableException} unless the position is exactly at the end. */
    public void enforceNoDataAvail() {
        RangeCodec.enforceEnd(buffer);
    }

    /** Starts a reply that reports success. */
    public void writeNoException() {
        buffer.writeInt(0);
    }

    /**
     * Starts a reply that reports a failure: the message and base type of a {@link SecurityException}, {@link
     * BadParcelableException}, {@link IllegalArgumentException}, {@link NullPointerException}, {@link
     * IllegalStateException}, {@link UnsupportedOperationException} or {@link ServiceSpecificException}. Any other
     * exception is thrown here instead, wrapped if it is checked.
     */
    public void writeException(Exception e) {
        ExceptionCodec.write(buffer, e);
    }

    /** Reads the start of a reply, and throws the exception that it reports, if any. */
    public void readException() {
        ExceptionCodec.read(buffer);
    }

    /** Reads the start of a reply: 0 for success, or a code that the exception's message follows. */
    public int readExceptionCode() {
        return ExceptionCodec.readCode(buffer);
    }

    /** Throws the exception whose code and message have just been read. */
    public void readException(int code, @Nullable String message) {
        throw ExceptionCodec.readRest(buffer, code, message);
    }

    // Scalars and text

    /** Writes 4 bytes. */
    public void writeInt(int value) {
        buffer.writeInt(value);
    }

    /** Reads what {@link #writeInt} wrote. */
    public int readInt() {
        return buffer.readInt();
    }

    /** Writes 8 bytes. */
    public void writeLong(long value) {
        buffer.writeLong(value);
    }

    /** Reads what {@link #writeLong} wrote. */
    public long readLong() {
        return buffer.readLong();
    }

    /** Writes 4 bytes. */
    public void writeFloat(float value) {
        buffer.writeInt(Float.floatToRawIntBits(value));
    }

    /** Reads what {@link #writeFloat} wrote. */
    public float readFloat() {
        return Float.intBitsToFloat(buffer.readInt());
    }

    /** Writes 8 bytes. */
    public void writeDouble(double value) {
        buffer.writeLong(Double.doubleToRawLongBits(value));
    }

    /** Reads what {@link #writeDouble} wrote. */
    public double readDouble() {
        return Double.longBitsToDouble(buffer.readLong());
    }

    /** Writes 4 bytes. */
    public void writeBoolean(boolean value) {
        buffer.writeInt(value ? 1 : 0);
    }

    /** Reads what {@link #writeBoolean} wrote. */
    public boolean readBoolean() {
        return buffer.readInt() != 0;
    }

    /** Writes 4 bytes. */
    public void writeByte(byte value) {
        buffer.writeInt(value);
    }

    /** Reads what {@link #writeByte} wrote. */
    public byte readByte() {
        return (byte) buffer.readInt();
    }

    /** Writes text as UTF-16. */
    public void writeString(@Nullable String value) {
        StringCodec.write16(buffer, value);
    }

    /** Reads what {@link #writeString} wrote. */
    public @Nullable String readString() {
        return StringCodec.read16(buffer);
    }

    /** The same as {@link #writeString}. */
    public void writeString16(@Nullable String value) {
        StringCodec.write16(buffer, value);
    }

    /** Reads what {@link #writeString16} wrote. */
    public @Nullable String readString16() {
        return StringCodec.read16(buffer);
    }

    /** Writes text as UTF-8, with U+0000 in two bytes. */
    public void writeString8(@Nullable String value) {
        StringCodec.write8(buffer, value);
    }

    /** Reads what {@link #writeString8} wrote. */
    public @Nullable String readString8() {
        return StringCodec.read8(buffer);
    }

    /** Writes the characters as plain text. */
    public void writeCharSequence(@Nullable CharSequence value) {
        StringCodec.writeCharSequence(buffer, value);
    }

    /** Reads what {@link #writeCharSequence} wrote. */
    public @Nullable CharSequence readCharSequence() {
        return StringCodec.readCharSequence(buffer);
    }

    // Bytes

    /** Writes a count and the packed bytes. */
    public void writeByteArray(byte @Nullable [] value) {
        ByteArrayCodec.write(buffer, value);
    }

    /** Writes part of an array as an array of its own. */
    public void writeByteArray(byte @Nullable [] value, int offset, int length) {
        ByteArrayCodec.write(buffer, value, offset, length);
    }

    /** Reads a new array. */
    public byte @Nullable [] createByteArray() {
        return ByteArrayCodec.create(buffer);
    }

    /** Fills the array, and allocates nothing. */
    public void readByteArray(byte[] value) {
        ByteArrayCodec.read(buffer, value);
    }

    /** As {@link #writeView(int, ParcelView)}, with a new view. */
    public ParcelView writeView(int length) {
        return writeView(length, new ParcelView());
    }

    /**
     * Writes a {@code byte[]} of this length whose elements are yet to be filled in, points the view at them and
     * returns it. Elements that are never written are zeros.
     */
    public ParcelView writeView(int length, ParcelView view) {
        Objects.requireNonNull(view, "view");
        ParcelBuffer.checkSize(length);
        return view.pointAt(buffer, buffer.reserveBytes(length, false), length);
    }

    /**
     * As {@link #writeView(int, ParcelView)}, without the cost of zeroing in a receiver's arena. Bytes that you leave
     * unwritten there may be those of earlier messages to that receiver, and they go wherever the parcel goes: write
     * them all, or send the parcel to nobody else.
     */
    public ParcelView reserveView(int length, ParcelView view) {
        Objects.requireNonNull(view, "view");
        ParcelBuffer.checkSize(length);
        return view.pointAt(buffer, buffer.reserveBytes(length, true), length);
    }

    /** As {@link #readView(ParcelView)}, with a new view. */
    public @Nullable ParcelView readView() {
        return readView(new ParcelView());
    }

    /** Moves past a {@code byte[]}, points the view at its elements and returns it. Returns null for a null array. */
    public @Nullable ParcelView readView(ParcelView view) {
        int length = buffer.readCount(Byte.BYTES);
        return length < 0 ? null : view.pointAt(buffer, buffer.consume(length), length);
    }

    /** Writes bytes in Android's layout for a blob, always inside the parcel. */
    public void writeBlob(byte @Nullable [] value) {
        writeBlob(value, 0, value == null ? 0 : value.length);
    }

    /** Writes part of an array as a blob. */
    public void writeBlob(byte @Nullable [] value, int offset, int length) {
        ByteArrayCodec.writeBlob(buffer, value, offset, length);
    }

    /** Reads what {@link #writeBlob(byte[])} wrote. */
    public byte @Nullable [] readBlob() {
        return ByteArrayCodec.readBlob(buffer);
    }

    // Arrays of other primitives

    /** Writes a count, and 4 bytes for each element. */
    public void writeBooleanArray(boolean @Nullable [] value) {
        PrimitiveArrayCodec.BOOLEANS.write(buffer, value);
    }

    /** Reads a new array. */
    public boolean @Nullable [] createBooleanArray() {
        return PrimitiveArrayCodec.BOOLEANS.create(buffer);
    }

    /** Fills the array. */
    public void readBooleanArray(boolean[] value) {
        PrimitiveArrayCodec.BOOLEANS.read(buffer, value);
    }

    /** Writes a count, and 4 bytes for each element. */
    public void writeCharArray(char @Nullable [] value) {
        PrimitiveArrayCodec.CHARS.write(buffer, value);
    }

    /** Reads a new array. */
    public char @Nullable [] createCharArray() {
        return PrimitiveArrayCodec.CHARS.create(buffer);
    }

    /** Fills the array. */
    public void readCharArray(char[] value) {
        PrimitiveArrayCodec.CHARS.read(buffer, value);
    }

    /** Writes a count, and 4 bytes for each element. */
    public void writeShortArray(short @Nullable [] value) {
        PrimitiveArrayCodec.SHORTS.write(buffer, value);
    }

    /** Reads a new array. */
    public short @Nullable [] createShortArray() {
        return PrimitiveArrayCodec.SHORTS.create(buffer);
    }

    /** Fills the array. */
    public void readShortArray(short[] value) {
        PrimitiveArrayCodec.SHORTS.read(buffer, value);
    }

    /** Writes a count, and 4 bytes for each element. */
    public void writeIntArray(int @Nullable [] value) {
        PrimitiveArrayCodec.INTS.write(buffer, value);
    }

    /** Reads a new array. */
    public int @Nullable [] createIntArray() {
        return PrimitiveArrayCodec.INTS.create(buffer);
    }

    /** Fills the array. */
    public void readIntArray(int[] value) {
        PrimitiveArrayCodec.INTS.read(buffer, value);
    }

    /** Writes a count, and 8 bytes for each element. */
    public void writeLongArray(long @Nullable [] value) {
        PrimitiveArrayCodec.LONGS.write(buffer, value);
    }

    /** Reads a new array. */
    public long @Nullable [] createLongArray() {
        return PrimitiveArrayCodec.LONGS.create(buffer);
    }

    /** Fills the array. */
    public void readLongArray(long[] value) {
        PrimitiveArrayCodec.LONGS.read(buffer, value);
    }

    /** Writes a count, and 4 bytes for each element. */
    public void writeFloatArray(float @Nullable [] value) {
        PrimitiveArrayCodec.FLOATS.write(buffer, value);
    }

    /** Reads a new array. */
    public float @Nullable [] createFloatArray() {
        return PrimitiveArrayCodec.FLOATS.create(buffer);
    }

    /** Fills the array. */
    public void readFloatArray(float[] value) {
        PrimitiveArrayCodec.FLOATS.read(buffer, value);
    }

    /** Writes a count, and 8 bytes for each element. */
    public void writeDoubleArray(double @Nullable [] value) {
        PrimitiveArrayCodec.DOUBLES.write(buffer, value);
    }

    /** Reads a new array. */
    public double @Nullable [] createDoubleArray() {
        return PrimitiveArrayCodec.DOUBLES.create(buffer);
    }

    /** Fills the array. */
    public void readDoubleArray(double[] value) {
        PrimitiveArrayCodec.DOUBLES.read(buffer, value);
    }

    // Arrays and lists of text

    /** Writes a count, and each element as {@link #writeString} does. */
    public void writeStringArray(@Nullable String @Nullable [] value) {
        SequenceCodec.writeArray(this, value, Parcel::writeString);
    }

    /** Reads a new array. */
    public @Nullable String @Nullable [] createStringArray() {
        return SequenceCodec.createArray(this, String[]::new, Parcel::readString);
    }

    /** Fills the array. */
    public void readStringArray(@Nullable String[] value) {
        SequenceCodec.readArray(this, value, Parcel::readString);
    }

    /** Writes the same bytes as {@link #writeStringArray}. */
    public void writeStringList(@Nullable List<String> value) {
        SequenceCodec.writeList(this, value, Parcel::writeString);
    }

    /** Reads a new list. */
    public @Nullable ArrayList<String> createStringArrayList() {
        return SequenceCodec.createList(this, Parcel::readString);
    }

    /** Replaces the list's elements. */
    public void readStringList(List<String> list) {
        SequenceCodec.readList(this, list, Parcel::readString);
    }

    /** Writes a count, and each element as {@link #writeCharSequence} does. */
    public void writeCharSequenceArray(@Nullable CharSequence @Nullable [] value) {
        SequenceCodec.writeArray(this, value, Parcel::writeCharSequence);
    }

    /** Reads a new array. */
    public @Nullable CharSequence @Nullable [] readCharSequenceArray() {
        return SequenceCodec.createArray(this, CharSequence[]::new, Parcel::readCharSequence);
    }

    // Binders and interfaces

    /** Writes a reference to an object, which the parcel keeps alive. */
    public void writeStrongBinder(@Nullable IBinder value) {
        ObjectCodec.writeBinder(buffer, value);
    }

    /** Reads a proxy, or the object itself in its own process. Bytes that only imitate a binder give null. */
    public @Nullable IBinder readStrongBinder() {
        return ObjectCodec.readBinder(buffer);
    }

    /** Writes the interface's binder. */
    public void writeStrongInterface(@Nullable IInterface value) {
        writeStrongBinder(value == null ? null : value.asBinder());
    }

    /** Writes a count, and each element as {@link #writeStrongBinder} does. */
    public void writeBinderArray(@Nullable IBinder @Nullable [] value) {
        SequenceCodec.writeArray(this, value, Parcel::writeStrongBinder);
    }

    /** Reads a new array. */
    public @Nullable IBinder @Nullable [] createBinderArray() {
        return SequenceCodec.createArray(this, IBinder[]::new, Parcel::readStrongBinder);
    }

    /** Fills the array. */
    public void readBinderArray(@Nullable IBinder[] value) {
        SequenceCodec.readArray(this, value, Parcel::readStrongBinder);
    }

    /** Writes the same bytes as {@link #writeBinderArray}. */
    public void writeBinderList(@Nullable List<IBinder> value) {
        SequenceCodec.writeList(this, value, Parcel::writeStrongBinder);
    }

    /** Reads a new list. */
    public @Nullable ArrayList<IBinder> createBinderArrayList() {
        return SequenceCodec.createList(this, Parcel::readStrongBinder);
    }

    /** Replaces the list's elements. */
    public void readBinderList(List<IBinder> list) {
        SequenceCodec.readList(this, list, Parcel::readStrongBinder);
    }

    /** Writes a count, and the binder of each element. */
    public <T extends IInterface> void writeInterfaceArray(T @Nullable [] value) {
        SequenceCodec.writeArray(this, value, Parcel::writeStrongInterface);
    }

    /** Reads a new array, passing each binder through the function. */
    public <T extends IInterface> T @Nullable [] createInterfaceArray(
            IntFunction<T[]> newArray, Function<IBinder, T> asInterface) {
        return SequenceCodec.createArray(this, newArray, interfaces(asInterface));
    }

    /** Fills the array, passing each binder through the function. */
    public <T extends IInterface> void readInterfaceArray(T[] value, Function<IBinder, T> asInterface) {
        SequenceCodec.readArray(this, value, interfaces(asInterface));
    }

    /** Writes the same bytes as {@link #writeInterfaceArray}. */
    public <T extends IInterface> void writeInterfaceList(@Nullable List<T> value) {
        SequenceCodec.writeList(this, value, Parcel::writeStrongInterface);
    }

    /** Reads a new list, passing each binder through the function. */
    public <T extends IInterface> @Nullable ArrayList<T> createInterfaceArrayList(Function<IBinder, T> asInterface) {
        return SequenceCodec.createList(this, interfaces(asInterface));
    }

    /** Replaces the list's elements, passing each binder through the function. */
    public <T extends IInterface> void readInterfaceList(List<T> list, Function<IBinder, T> asInterface) {
        SequenceCodec.readList(this, list, interfaces(asInterface));
    }

    // File descriptors

    /**
     * Writes a duplicate, which the parcel closes when it is recycled.
     *
     * @throws UncheckedIOException if the descriptor is closed
     * @throws IllegalStateException if {@link #pushAllowFds} forbade descriptors
     */
    public void writeFileDescriptor(FileDescriptor value) {
        ObjectCodec.writeDescriptor(buffer, value);
    }

    /** Reads a duplicate, which the caller must close. Bytes that only imitate a descriptor give null. */
    public @Nullable ParcelFileDescriptor readFileDescriptor() {
        int fd = ObjectCodec.readDescriptor(buffer);
        return fd < 0 ? null : ParcelFileDescriptor.adoptFd(fd);
    }

    /** The same as {@link #writeFileDescriptor}. */
    public void writeRawFileDescriptor(FileDescriptor value) {
        writeFileDescriptor(value);
    }

    /** As {@link #readFileDescriptor()}. Nothing closes the result but closing a stream on it. */
    public @Nullable FileDescriptor readRawFileDescriptor() {
        int fd = ObjectCodec.readDescriptor(buffer);
        return fd < 0 ? null : Descriptors.wrap(fd);
    }

    /** Writes a count, and a duplicate of each element. No element may be null. */
    public void writeRawFileDescriptorArray(FileDescriptor @Nullable [] value) {
        SequenceCodec.writeArray(this, value, (out, element) -> ObjectCodec.writeDescriptor(out.buffer, element));
    }

    /** Reads a new array of duplicates, which the caller must close. */
    public @Nullable FileDescriptor @Nullable [] createRawFileDescriptorArray() {
        return ObjectCodec.createDescriptorArray(this);
    }

    /** Fills the array with duplicates, which the caller must close. */
    public void readRawFileDescriptorArray(@Nullable FileDescriptor[] value) {
        ObjectCodec.readDescriptorArray(this, value);
    }

    // Parcelables whose class the reader knows

    /** Writes whether there is a value, then the value. */
    public <T extends Parcelable> void writeTypedObject(@Nullable T value, int parcelableFlags) {
        ParcelableCodec.writeTyped(this, value, parcelableFlags);
    }

    /** Reads what {@link #writeTypedObject} wrote. */
    public <T> @Nullable T readTypedObject(Parcelable.Creator<T> creator) {
        return ParcelableCodec.readTyped(this, creator);
    }

    /** Writes a count, and each element as {@link #writeTypedObject} does. */
    public <T extends Parcelable> void writeTypedArray(T @Nullable [] value, int parcelableFlags) {
        SequenceCodec.writeArray(this, value, (out, element) -> out.writeTypedObject(element, parcelableFlags));
    }

    /** Reads a new array. */
    public <T> T @Nullable [] createTypedArray(Parcelable.Creator<T> creator) {
        return SequenceCodec.createArray(this, creator::newArray, typed(creator));
    }

    /** Fills the array. */
    public <T> void readTypedArray(T[] value, Parcelable.Creator<T> creator) {
        SequenceCodec.readArray(this, value, typed(creator));
    }

    /** As {@link #writeTypedList(List, int)}, with no flags. */
    public <T extends Parcelable> void writeTypedList(@Nullable List<T> value) {
        writeTypedList(value, 0);
    }

    /** Writes the same bytes as {@link #writeTypedArray}. */
    public <T extends Parcelable> void writeTypedList(@Nullable List<T> value, int parcelableFlags) {
        SequenceCodec.<T>writeList(this, value, (out, element) -> out.writeTypedObject(element, parcelableFlags));
    }

    /** Reads a new list. */
    public <T> @Nullable ArrayList<T> createTypedArrayList(Parcelable.Creator<T> creator) {
        return SequenceCodec.createList(this, typed(creator));
    }

    /** Replaces the list's elements. */
    public <T> void readTypedList(List<T> list, Parcelable.Creator<T> creator) {
        SequenceCodec.readList(this, list, typed(creator));
    }

    // Fixed-size arrays

    /**
     * Writes an array of any rank, of primitives, strings, binders, interfaces or parcelables.
     *
     * @throws BadParcelableException if it does not have exactly these dimensions
     */
    public <T> void writeFixedArray(@Nullable T value, int parcelableFlags, int... dimensions) {
        FixedArrayCodec.write(this, value, parcelableFlags, dimensions);
    }

    /** Reads a new array of primitives, strings or binders, which must have these dimensions. */
    public <T> @Nullable T createFixedArray(Class<T> type, int... dimensions) {
        return FixedArrayCodec.create(this, type, null, dimensions);
    }

    /** Fills an array of primitives, strings or binders, of any rank. */
    public <T> void readFixedArray(T value) {
        FixedArrayCodec.read(this, value, null);
    }

    /** Reads a new array of interfaces, which must have these dimensions. */
    public <T, S extends IInterface> @Nullable T createFixedArray(
            Class<T> type, Function<IBinder, S> asInterface, int... dimensions) {
        return FixedArrayCodec.create(this, type, interfaces(asInterface), dimensions);
    }

    /** Fills an array of interfaces, of any rank. */
    public <T, S extends IInterface> void readFixedArray(T value, Function<IBinder, S> asInterface) {
        FixedArrayCodec.read(this, value, interfaces(asInterface));
    }

    /** Reads a new array of parcelables, which must have these dimensions. */
    public <T, S extends Parcelable> @Nullable T createFixedArray(
            Class<T> type, Parcelable.Creator<S> creator, int... dimensions) {
        return FixedArrayCodec.create(this, type, typed(creator), dimensions);
    }

    /** Fills an array of parcelables, of any rank. */
    public <T, S extends Parcelable> void readFixedArray(T value, Parcelable.Creator<S> creator) {
        FixedArrayCodec.read(this, value, typed(creator));
    }

    // Parcelables by class name

    /** Writes the name of the value's class, then the value. */
    public void writeParcelable(@Nullable Parcelable value, int parcelableFlags) {
        ParcelableCodec.writeNamed(this, value, parcelableFlags);
    }

    /** Reads a parcelable of whatever class the writer named. Prefer {@link #readParcelable(ClassLoader, Class)}. */
    public <T extends Parcelable> @Nullable T readParcelable(@Nullable ClassLoader loader) {
        return (T) readParcelable(loader, Parcelable.class);
    }

    /** Reads a parcelable of this type. Any other class throws {@link BadParcelableException}, uninitialised. */
    public <T> @Nullable T readParcelable(@Nullable ClassLoader loader, Class<T> type) {
        return ParcelableCodec.readNamed(this, loader, type);
    }

    /** Writes the name of the value's class alone. */
    public void writeParcelableCreator(Parcelable value) {
        writeString(ParcelableCodec.nameOf(value));
    }

    /** Reads a class name, and returns that class's creator. */
    public Parcelable.@Nullable Creator<?> readParcelableCreator(@Nullable ClassLoader loader) {
        return readParcelableCreator(loader, Parcelable.class);
    }

    /** Reads the name of a class of this type, and returns that class's creator. */
    public <T> Parcelable.@Nullable Creator<T> readParcelableCreator(@Nullable ClassLoader loader, Class<T> type) {
        return (Parcelable.Creator<T>) ParcelableCodec.readCreator(buffer, loader, type);
    }

    /** Writes a count, and each element as {@link #writeParcelable} does. */
    public <T extends Parcelable> void writeParcelableArray(T @Nullable [] value, int parcelableFlags) {
        SequenceCodec.writeArray(this, value, (out, element) -> out.writeParcelable(element, parcelableFlags));
    }

    /** Reads a new array of whatever classes the writer named. */
    public @Nullable Parcelable @Nullable [] readParcelableArray(@Nullable ClassLoader loader) {
        return readParcelableArray(loader, Parcelable.class);
    }

    /** Reads a new array whose elements must be of this type. */
    public <T> T @Nullable [] readParcelableArray(@Nullable ClassLoader loader, Class<T> type) {
        return ValueReader.createArray(this, type, in -> in.readParcelable(loader, type));
    }

    /** Writes the same bytes as {@link #writeParcelableArray}. */
    public <T extends Parcelable> void writeParcelableList(@Nullable List<T> value, int parcelableFlags) {
        SequenceCodec.<T>writeList(this, value, (out, element) -> out.writeParcelable(element, parcelableFlags));
    }

    /** Replaces the list's elements with whatever classes the writer named, and returns the list. */
    public <T extends Parcelable> List<T> readParcelableList(List<T> list, @Nullable ClassLoader loader) {
        return readParcelableList(list, loader, (Class<T>) Parcelable.class);
    }

    /** Replaces the list's elements, which must be of this type, and returns the list. */
    public <T> List<T> readParcelableList(List<T> list, @Nullable ClassLoader loader, Class<? extends T> type) {
        SequenceCodec.readList(this, list, in -> in.readParcelable(loader, type));
        return list;
    }

    // Bundles

    /** Writes the bundle, or -1 for null. AIDL passes one with {@link #writeTypedObject} instead. */
    public void writeBundle(@Nullable Bundle value) {
        writeBundleOrNull(value);
    }

    /** Reads what {@link #writeBundle} wrote. */
    public @Nullable Bundle readBundle() {
        return readBundle(null);
    }

    /** Reads a bundle, and gives it a {@linkplain Bundle#setClassLoader class loader}. */
    public @Nullable Bundle readBundle(@Nullable ClassLoader loader) {
        return Bundle.read(this, loader);
    }

    /** Writes the same bytes as {@link #writeBundle}. */
    public void writePersistableBundle(@Nullable PersistableBundle value) {
        writeBundleOrNull(value);
    }

    /** Reads what {@link #writePersistableBundle} wrote. */
    public @Nullable PersistableBundle readPersistableBundle() {
        return PersistableBundle.read(this);
    }

    /** The same as {@link #readPersistableBundle()}: such a bundle names no class. */
    public @Nullable PersistableBundle readPersistableBundle(@Nullable ClassLoader loader) {
        return readPersistableBundle();
    }

    private void writeBundleOrNull(@Nullable Parcelable bundle) {
        if (bundle == null) {
            writeInt(-1);
        } else {
            bundle.writeToParcel(this, 0);
        }
    }

    // Tagged values

    /**
     * Writes a tag for the value's type, then the value: null, a boxed primitive, text, a binder, a parcelable, an
     * array of primitives, text or parcelables, or a {@code Map}, {@code List} or {@code Object[]} of such values.
     *
     * @throws IllegalArgumentException for any other type
     */
    public void writeValue(@Nullable Object value) {
        ValueWriter.write(this, value);
    }

    /** Reads what {@link #writeValue} wrote. A map comes back as a {@code HashMap}, a list as an {@code ArrayList}. */
    public @Nullable Object readValue(@Nullable ClassLoader loader) {
        return ValueReader.read(this, loader, Object.class);
    }

    /** Writes a count, and each element as {@link #writeValue} does. */
    public void writeArray(@Nullable Object @Nullable [] value) {
        SequenceCodec.writeArray(this, value, Parcel::writeValue);
    }

    /** Reads a new array of tagged values. */
    public @Nullable Object @Nullable [] readArray(@Nullable ClassLoader loader) {
        return readArray(loader, Object.class);
    }

    /** Reads a new array of tagged values, which must be of this type. */
    public <T> T @Nullable [] readArray(@Nullable ClassLoader loader, Class<T> type) {
        return ValueReader.createArray(this, type, values(loader, type));
    }

    /** Writes the same bytes as {@link #writeArray}. */
    public void writeList(@Nullable List<?> value) {
        SequenceCodec.<Object>writeList(this, value, Parcel::writeValue);
    }

    /** Adds tagged values to the list. */
    public void readList(List list, @Nullable ClassLoader loader) {
        readList(list, loader, Object.class);
    }

    /** Adds tagged values, which must be of this type, to the list. */
    public <T> void readList(List<? super T> list, @Nullable ClassLoader loader, Class<T> type) {
        SequenceCodec.appendTo(this, list, values(loader, type));
    }

    /** Reads a new list of tagged values. */
    public @Nullable ArrayList readArrayList(@Nullable ClassLoader loader) {
        return readArrayList(loader, Object.class);
    }

    /** Reads a new list of tagged values, which must be of this type. */
    public <T> @Nullable ArrayList<T> readArrayList(@Nullable ClassLoader loader, Class<? extends T> type) {
        return SequenceCodec.createList(this, values(loader, type));
    }

    /** Writes a count, and each key and value as {@link #writeValue} does. */
    public void writeMap(@Nullable Map<?, ?> value) {
        ValueWriter.writeMap(this, value);
    }

    /** Adds entries to the map. */
    public void readMap(Map map, @Nullable ClassLoader loader) {
        readMap(map, loader, Object.class, Object.class);
    }

    /** Adds entries, which must be of these types, to the map. */
    public <K, V> void readMap(
            Map<? super K, ? super V> map, @Nullable ClassLoader loader, Class<K> keyType, Class<V> valueType) {
        ValueReader.readMap(this, map, loader, keyType, valueType);
    }

    /** Reads a new map. */
    public @Nullable HashMap readHashMap(@Nullable ClassLoader loader) {
        return readHashMap(loader, Object.class, Object.class);
    }

    /** Reads a new map whose entries must be of these types. */
    public <K, V> @Nullable HashMap<K, V> readHashMap(
            @Nullable ClassLoader loader, Class<? extends K> keyType, Class<? extends V> valueType) {
        HashMap<K, V> map = new HashMap<>();
        return ValueReader.readMap(this, map, loader, keyType, valueType) ? map : null;
    }

    private static <T> SequenceCodec.Reader<T> interfaces(Function<IBinder, T> asInterface) {
        return in -> asInterface.apply(in.readStrongBinder());
    }

    private static <T> SequenceCodec.Reader<T> typed(Parcelable.Creator<T> creator) {
        return in -> in.readTypedObject(creator);
    }

    private static <T> SequenceCodec.Reader<T> values(@Nullable ClassLoader loader, Class<T> type) {
        return in -> ValueReader.read(in, loader, type);
    }
}

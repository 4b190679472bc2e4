package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Arrays and lists of objects: a count, or -1 for null, then the elements.
 *
 * <p>Room is made for elements as they arrive. Each of many nested sequences could otherwise claim all that remains.
 */
@SuppressWarnings("NonApiType") // Android's signatures promise an ArrayList.
public final class SequenceCodec {
    private static final int MAX_PRESIZE = 256;

    /** Writes one element. */
    public interface Writer<T> {
        void write(Parcel parcel, @Nullable T element);
    }

    /** Reads one element, which takes at least 4 bytes. */
    public interface Reader<T> {
        @Nullable
        T read(Parcel parcel);
    }

    private SequenceCodec() {}

    public static <T> void writeArray(Parcel parcel, T @Nullable [] array, Writer<T> writer) {
        if (array == null) {
            parcel.writeInt(-1);
            return;
        }
        parcel.writeInt(array.length);
        for (T element : array) {
            writer.write(parcel, element);
        }
    }

    public static <T> void writeList(Parcel parcel, @Nullable List<? extends T> list, Writer<T> writer) {
        if (list == null) {
            parcel.writeInt(-1);
            return;
        }
        int count = list.size();
        parcel.writeInt(count);
        for (T element : list) {
            writer.write(parcel, element);
            count--;
        }
        checkAllWritten(count);
    }

    public static <T> T @Nullable [] createArray(Parcel parcel, IntFunction<T[]> newArray, Reader<T> reader) {
        int count = readCount(parcel);
        if (count < 0) {
            return null;
        }
        if (count > MAX_PRESIZE) {
            return readElements(parcel, count, reader).toArray(newArray.apply(count));
        }
        return fill(parcel, newArray.apply(count), count, reader);
    }

    public static <T> void readArray(Parcel parcel, T[] array, Reader<? extends T> reader) {
        expectCount(ParcelBuffer.of(parcel), array.length);
        fill(parcel, array, array.length, reader);
    }

    public static <T> @Nullable ArrayList<T> createList(Parcel parcel, Reader<? extends T> reader) {
        int count = readCount(parcel);
        return count < 0 ? null : readElements(parcel, count, reader);
    }

    /** Replaces the list's elements. A null list in the parcel empties it. */
    public static <T> void readList(Parcel parcel, List<T> list, Reader<? extends T> reader) {
        int count = Math.max(0, readCount(parcel));
        for (int i = 0; i < count; i++) {
            T element = reader.read(parcel);
            if (i < list.size()) {
                list.set(i, element);
            } else {
                list.add(element);
            }
        }
        if (list.size() > count) {
            list.subList(count, list.size()).clear();
        }
    }

    /** Adds to the list's elements. */
    public static <T> void appendTo(Parcel parcel, List<? super T> list, Reader<T> reader) {
        for (int count = readCount(parcel); count > 0; count--) {
            list.add(reader.read(parcel));
        }
    }

    static void expectCount(ParcelBuffer in, int expected) {
        int count = in.readInt();
        if (count != expected) {
            throw in.malformed(
                    "Expected an array of " + expected + " elements, but got " + (count == -1 ? "null" : count));
        }
    }

    static void checkAllWritten(int missing) {
        if (missing != 0) {
            throw new BadParcelableException("A collection changed its size while it was written");
        }
    }

    private static int readCount(Parcel parcel) {
        return ParcelBuffer.of(parcel).readCount(Integer.BYTES);
    }

    private static <T> T[] fill(Parcel parcel, T[] array, int count, Reader<? extends T> reader) {
        for (int i = 0; i < count; i++) {
            array[i] = reader.read(parcel);
        }
        return array;
    }

    private static <T> ArrayList<T> readElements(Parcel parcel, int count, Reader<? extends T> reader) {
        ArrayList<T> list = new ArrayList<>(Math.min(count, MAX_PRESIZE));
        for (int i = 0; i < count; i++) {
            list.add(reader.read(parcel));
        }
        return list;
    }
}

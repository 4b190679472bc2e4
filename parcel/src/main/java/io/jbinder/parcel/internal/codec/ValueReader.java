package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.Parcelable;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads values after a {@link Tag}, and maps and arrays of them. */
public final class ValueReader {
    private static final int MIN_ENTRY_SIZE = 2 * Integer.BYTES;

    private ValueReader() {}

    public static <T> @Nullable T read(Parcel parcel, @Nullable ClassLoader loader, Class<T> expected) {
        return readAfterTag(parcel, parcel.readInt(), loader, expected, Object.class);
    }

    /** The type of the items holds for a list, and for an array of parcelables. */
    static <T> @Nullable T readAfterTag(
            Parcel parcel, int tag, @Nullable ClassLoader loader, Class<T> expected, Class<?> itemType) {
        ParcelBuffer in = ParcelBuffer.of(parcel);
        if (!Tag.hasLength(tag)) {
            return ParcelableCodec.checked(in, readLeaf(parcel, tag, loader), expected);
        }
        // As on Android, the value says where it ends; the length only has to be possible.
        in.readLength();
        in.enter();
        try {
            return ParcelableCodec.checked(in, readContainer(parcel, tag, loader, expected, itemType), expected);
        } finally {
            in.leave();
        }
    }

    /** Adds the entries to the map; returns false if a null map was written. */
    public static <K, V> boolean readMap(
            Parcel parcel,
            Map<? super K, ? super V> map,
            @Nullable ClassLoader loader,
            Class<K> keyType,
            Class<V> valueType) {
        int count = ParcelBuffer.of(parcel).readCount(MIN_ENTRY_SIZE);
        for (int i = 0; i < count; i++) {
            map.put(read(parcel, loader, keyType), read(parcel, loader, valueType));
        }
        return count >= 0;
    }

    @SuppressWarnings("unchecked") // Class<T> makes a T[].
    public static <T> T @Nullable [] createArray(Parcel parcel, Class<T> type, SequenceCodec.Reader<T> reader) {
        return SequenceCodec.createArray(parcel, count -> (T[]) Array.newInstance(type, count), reader);
    }

    private static @Nullable Object readContainer(
            Parcel parcel, int tag, @Nullable ClassLoader loader, Class<?> expected, Class<?> itemType) {
        return switch (tag) {
            case Tag.PARCELABLE -> ParcelableCodec.readNamed(parcel, loader, expected);
            case Tag.PARCELABLE_ARRAY -> {
                Class<?> element = elementType(parcel, expected, Parcelable.class);
                yield itemType == Object.class
                        ? parcel.readParcelableArray(loader, element)
                        : createArray(parcel, Parcelable.class, in -> (Parcelable) in.readParcelable(loader, itemType));
            }
            case Tag.OBJECT_ARRAY -> parcel.readArray(loader, elementType(parcel, expected, Object.class));
            case Tag.LIST -> {
                expect(parcel, expected, ArrayList.class);
                yield parcel.readArrayList(loader, itemType);
            }
            case Tag.MAP -> {
                expect(parcel, expected, HashMap.class);
                yield parcel.readHashMap(loader);
            }
            default -> {
                expect(parcel, expected, TreeMap.class);
                yield readSparse(parcel, source -> source.readValue(loader));
            }
        };
    }

    private static Class<?> elementType(Parcel parcel, Class<?> expected, Class<?> widest) {
        if (expected.isArray() && widest.isAssignableFrom(expected.getComponentType())) {
            return expected.getComponentType();
        }
        expect(parcel, expected, widest.arrayType());
        return widest;
    }

    /** Refuses an unwanted container before its elements can name classes. */
    private static void expect(Parcel parcel, Class<?> expected, Class<?> found) {
        if (!expected.isAssignableFrom(found)) {
            throw ParcelableCodec.wrongType(ParcelBuffer.of(parcel), expected, found);
        }
    }

    private static @Nullable Object readLeaf(Parcel parcel, int tag, @Nullable ClassLoader loader) {
        return switch (tag) {
            case Tag.NULL -> null;
            case Tag.STRING -> parcel.readString();
            case Tag.INTEGER -> parcel.readInt();
            case Tag.SHORT -> (short) parcel.readInt();
            case Tag.LONG -> parcel.readLong();
            case Tag.FLOAT -> parcel.readFloat();
            case Tag.DOUBLE -> parcel.readDouble();
            case Tag.BOOLEAN -> parcel.readInt() == 1;
            case Tag.BYTE -> parcel.readByte();
            case Tag.CHARACTER -> (char) parcel.readInt();
            case Tag.CHAR_SEQUENCE -> parcel.readCharSequence();
            case Tag.BINDER -> parcel.readStrongBinder();
            case Tag.BYTE_ARRAY -> parcel.createByteArray();
            case Tag.BOOLEAN_ARRAY -> parcel.createBooleanArray();
            case Tag.CHAR_ARRAY -> parcel.createCharArray();
            case Tag.SHORT_ARRAY -> parcel.createShortArray();
            case Tag.INT_ARRAY -> parcel.createIntArray();
            case Tag.LONG_ARRAY -> parcel.createLongArray();
            case Tag.FLOAT_ARRAY -> parcel.createFloatArray();
            case Tag.DOUBLE_ARRAY -> parcel.createDoubleArray();
            case Tag.STRING_ARRAY -> parcel.createStringArray();
            case Tag.CHAR_SEQUENCE_ARRAY -> parcel.readCharSequenceArray();
            case Tag.SIZE -> new int[] {parcel.readInt(), parcel.readInt()};
            case Tag.SIZE_F -> new float[] {parcel.readFloat(), parcel.readFloat()};
            case Tag.SPARSE_BOOLEAN_ARRAY -> readSparse(parcel, source -> source.readByte() == 1);
            case Tag.BUNDLE -> parcel.readBundle(loader);
            case Tag.PERSISTABLE_BUNDLE -> parcel.readPersistableBundle();
            case Tag.SERIALIZABLE -> throw ParcelBuffer.of(parcel).malformed("Java serialization is not supported");
            default -> throw ParcelBuffer.of(parcel).malformed("Unknown value tag " + tag);
        };
    }

    private static @Nullable Map<Integer, Object> readSparse(Parcel parcel, SequenceCodec.Reader<Object> reader) {
        int count = ParcelBuffer.of(parcel).readCount(MIN_ENTRY_SIZE);
        Map<Integer, Object> map = new TreeMap<>();
        for (int i = 0; i < count; i++) {
            map.put(parcel.readInt(), reader.read(parcel));
        }
        return count < 0 ? null : map;
    }
}

package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IInterface;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.Parcelable;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/** Arrays whose every dimension the interface fixes: as plain arrays, with a count at each level. */
public final class FixedArrayCodec {
    private FixedArrayCodec() {}

    public static void write(Parcel parcel, @Nullable Object array, int flags, int[] dimensions) {
        ParcelBuffer.of(parcel).checkLive();
        if (array == null) {
            parcel.writeInt(-1);
        } else {
            checkRank(array.getClass(), dimensions);
            writeLevel(parcel, array, flags, dimensions, 0);
        }
    }

    /** The reader is for innermost elements that are interfaces or parcelables. */
    public static <T> @Nullable T create(
            Parcel parcel, Class<T> type, SequenceCodec.@Nullable Reader<?> reader, int[] dimensions) {
        int start = parcel.dataPosition();
        Class<?> innermost = checkRank(type, dimensions);
        if (parcel.readInt() == -1) {
            return null;
        }
        parcel.setDataPosition(start);
        T array = type.cast(Array.newInstance(innermost, dimensions));
        read(parcel, array, reader);
        return array;
    }

    public static void read(Parcel parcel, Object array, SequenceCodec.@Nullable Reader<?> reader) {
        if (!(array instanceof Object[] elements)) {
            readPrimitives(parcel, array);
        } else if (elements.getClass().getComponentType().isArray()) {
            SequenceCodec.expectCount(ParcelBuffer.of(parcel), elements.length);
            for (Object row : elements) {
                read(parcel, row, reader);
            }
        } else if (reader != null) {
            SequenceCodec.readArray(parcel, elements, reader);
        } else if (elements instanceof String[] strings) {
            parcel.readStringArray(strings);
        } else if (elements instanceof IBinder[] binders) {
            parcel.readBinderArray(binders);
        } else {
            throw unsupported(array);
        }
    }

    private static void writeLevel(Parcel parcel, @Nullable Object array, int flags, int[] dimensions, int level) {
        if (array == null || Array.getLength(array) != dimensions[level]) {
            throw new BadParcelableException("Expected an array of " + dimensions[level] + " elements, but got "
                    + (array == null ? "null" : Array.getLength(array)));
        }
        if (level + 1 < dimensions.length) {
            SequenceCodec.writeArray(
                    parcel, (Object[]) array, (out, row) -> writeLevel(out, row, flags, dimensions, level + 1));
        } else if (array instanceof String[] strings) {
            parcel.writeStringArray(strings);
        } else if (array instanceof IBinder[] binders) {
            parcel.writeBinderArray(binders);
        } else if (array instanceof IInterface[] interfaces) {
            parcel.writeInterfaceArray(interfaces);
        } else if (array instanceof Parcelable[] parcelables) {
            parcel.writeTypedArray(parcelables, flags);
        } else {
            writePrimitives(parcel, array);
        }
    }

    static void writePrimitives(Parcel parcel, Object array) {
        if (array instanceof byte[] bytes) {
            parcel.writeByteArray(bytes);
        } else {
            codecOf(array).write(ParcelBuffer.of(parcel), array);
        }
    }

    private static void readPrimitives(Parcel parcel, Object array) {
        if (array instanceof byte[] bytes) {
            parcel.readByteArray(bytes);
        } else {
            codecOf(array).read(ParcelBuffer.of(parcel), array);
        }
    }

    @SuppressWarnings("unchecked") // The codec is chosen by the array's class.
    private static PrimitiveArrayCodec<Object> codecOf(Object array) {
        PrimitiveArrayCodec<?> codec = switch (array.getClass().getName()) {
            case "[Z" -> PrimitiveArrayCodec.BOOLEANS;
            case "[C" -> PrimitiveArrayCodec.CHARS;
            case "[S" -> PrimitiveArrayCodec.SHORTS;
            case "[I" -> PrimitiveArrayCodec.INTS;
            case "[J" -> PrimitiveArrayCodec.LONGS;
            case "[F" -> PrimitiveArrayCodec.FLOATS;
            case "[D" -> PrimitiveArrayCodec.DOUBLES;
            default -> throw unsupported(array);
        };
        return (PrimitiveArrayCodec<Object>) codec;
    }

    /** Returns the type of the innermost elements. */
    private static Class<?> checkRank(Class<?> type, int[] dimensions) {
        Class<?> innermost = type;
        int rank = 0;
        for (; innermost.isArray(); rank++) {
            innermost = innermost.getComponentType();
        }
        if (rank == 0 || rank != dimensions.length) {
            throw new BadParcelableException(
                    type.getTypeName() + " is not an array of " + dimensions.length + " dimensions");
        }
        return innermost;
    }

    private static BadParcelableException unsupported(Object array) {
        return new BadParcelableException(
                array.getClass().getTypeName() + " is not a fixed-size array that this method knows");
    }
}

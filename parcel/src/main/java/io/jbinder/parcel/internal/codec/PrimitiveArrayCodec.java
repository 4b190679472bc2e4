package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.lang.reflect.Array;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Arrays of the primitives other than byte: a count, then each element in 4 or 8 bytes. */
public abstract class PrimitiveArrayCodec<A> {
    public static final PrimitiveArrayCodec<int[]> INTS = new Copied<>(int[]::new, Integer.BYTES);
    public static final PrimitiveArrayCodec<long[]> LONGS = new Copied<>(long[]::new, Long.BYTES);
    public static final PrimitiveArrayCodec<float[]> FLOATS = new Copied<>(float[]::new, Float.BYTES);
    public static final PrimitiveArrayCodec<double[]> DOUBLES = new Copied<>(double[]::new, Double.BYTES);
    public static final PrimitiveArrayCodec<boolean[]> BOOLEANS =
            new Widened<>(boolean[]::new, (array, i) -> array[i] ? 1 : 0, (array, i, word) -> array[i] = word != 0);
    public static final PrimitiveArrayCodec<char[]> CHARS =
            new Widened<>(char[]::new, (array, i) -> array[i], (array, i, word) -> array[i] = (char) word);
    public static final PrimitiveArrayCodec<short[]> SHORTS =
            new Widened<>(short[]::new, (array, i) -> array[i], (array, i, word) -> array[i] = (short) word);

    final int elementSize;
    private final IntFunction<A> newArray;

    private PrimitiveArrayCodec(IntFunction<A> newArray, int elementSize) {
        this.newArray = newArray;
        this.elementSize = elementSize;
    }

    public final void write(ParcelBuffer out, @Nullable A array) {
        if (array == null) {
            out.writeInt(-1);
        } else {
            writeAll(out, array, Array.getLength(array));
        }
    }

    public final @Nullable A create(ParcelBuffer in) {
        int count = in.readCount(elementSize);
        if (count < 0) {
            return null;
        }
        A array = newArray.apply(count);
        readElements(in, array, count);
        return array;
    }

    public final void read(ParcelBuffer in, A array) {
        int count = Array.getLength(array);
        SequenceCodec.expectCount(in, count);
        readElements(in, array, count);
    }

    abstract void writeAll(ParcelBuffer out, A array, int count);

    abstract void readElements(ParcelBuffer in, A array, int count);

    /** Elements that lie in the parcel as they do in the heap. */
    private static final class Copied<A> extends PrimitiveArrayCodec<A> {

        Copied(IntFunction<A> newArray, int elementSize) {
            super(newArray, elementSize);
        }

        @Override
        void writeAll(ParcelBuffer out, A array, int count) {
            out.writeArray(count, array, 0, (long) count * elementSize);
        }

        @Override
        void readElements(ParcelBuffer in, A array, int count) {
            in.readArray(array, 0, (long) count * elementSize);
        }
    }

    /** Elements that each become an int. */
    private static final class Widened<A> extends PrimitiveArrayCodec<A> {
        private final Getter<A> getter;
        private final Setter<A> setter;

        Widened(IntFunction<A> newArray, Getter<A> getter, Setter<A> setter) {
            super(newArray, Integer.BYTES);
            this.getter = getter;
            this.setter = setter;
        }

        @Override
        void writeAll(ParcelBuffer out, A array, int count) {
            out.ensureWritable(out.position() + (count + 1L) * Integer.BYTES);
            out.writeInt(count);
            for (int i = 0; i < count; i++) {
                out.writeInt(getter.get(array, i));
            }
        }

        @Override
        void readElements(ParcelBuffer in, A array, int count) {
            for (int i = 0; i < count; i++) {
                setter.set(array, i, in.readInt());
            }
        }
    }

    private interface Getter<A> {
        int get(A array, int index);
    }

    private interface Setter<A> {
        void set(A array, int index, int word);
    }
}

package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import org.jspecify.annotations.Nullable;

/** Byte arrays: a count, the packed bytes and padding. */
public final class ByteArrayCodec {
    private static final int BLOB_IN_PLACE = 0;

    private ByteArrayCodec() {}

    public static void write(ParcelBuffer out, byte @Nullable [] array) {
        if (array == null) {
            out.writeInt(-1);
        } else {
            out.writeArray(array.length, array, 0, array.length);
        }
    }

    public static void write(ParcelBuffer out, byte @Nullable [] array, int offset, int length) {
        if (array == null) {
            out.writeInt(-1);
        } else {
            checkRange(array, offset, length);
            out.writeArray(length, array, offset, length);
        }
    }

    public static byte @Nullable [] create(ParcelBuffer in) {
        int count = in.readCount(Byte.BYTES);
        return count < 0 ? null : fill(in, new byte[count]);
    }

    public static void read(ParcelBuffer in, byte[] array) {
        SequenceCodec.expectCount(in, array.length);
        fill(in, array);
    }

    /** A blob has one more word after its count, for where its bytes lie. */
    public static void writeBlob(ParcelBuffer out, byte @Nullable [] array, int offset, int length) {
        if (array == null) {
            out.writeInt(-1);
        } else {
            checkRange(array, offset, length);
            out.writeInt(length);
            out.writeArray(BLOB_IN_PLACE, array, offset, length);
        }
    }

    public static byte @Nullable [] readBlob(ParcelBuffer in) {
        int count = in.readCount(Byte.BYTES);
        if (count < 0) {
            return null;
        }
        if (in.readInt() != BLOB_IN_PLACE) {
            throw in.malformed("A blob outside the parcel is not supported");
        }
        return fill(in, new byte[count]);
    }

    static void checkRange(byte[] array, int offset, int length) {
        if ((offset | length) < 0 || length > array.length - offset) {
            throw new ArrayIndexOutOfBoundsException(
                    length + " bytes from " + offset + " do not lie in an array of " + array.length);
        }
    }

    private static byte[] fill(ParcelBuffer in, byte[] array) {
        in.readArray(array, 0, array.length);
        return array;
    }
}

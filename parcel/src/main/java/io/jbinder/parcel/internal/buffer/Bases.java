package io.jbinder.parcel.internal.buffer;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/** Where the elements of arrays and byte buffers lie, as the object and offset that a raw copy takes. */
public final class Bases {
    public static final long BYTES = UnsafeApi.arrayBaseOffset(byte[].class);
    public static final long CHARS = UnsafeApi.arrayBaseOffset(char[].class);
    public static final long INTS = UnsafeApi.arrayBaseOffset(int[].class);
    public static final long LONGS = UnsafeApi.arrayBaseOffset(long[].class);
    public static final long FLOATS = UnsafeApi.arrayBaseOffset(float[].class);
    public static final long DOUBLES = UnsafeApi.arrayBaseOffset(double[].class);

    private static final long BUFFER_ARRAY = UnsafeApi.objectFieldOffset(ByteBuffer.class, "hb");
    private static final long BUFFER_ADDRESS = UnsafeApi.objectFieldOffset(Buffer.class, "address");

    private Bases() {}

    /** The array behind a heap buffer, even a read-only one; null for a direct buffer. */
    public static byte @Nullable [] array(ByteBuffer buffer) {
        return (byte[]) UnsafeApi.getReference(buffer, BUFFER_ARRAY);
    }

    /** The offset that goes with {@link #array} for a range of the buffer. */
    public static long offset(ByteBuffer buffer, int index, int count) {
        Objects.checkFromIndexSize(index, count, buffer.capacity());
        if (count > 0) {
            // Lets the JDK refuse a buffer whose memory segment is closed or is another thread's.
            buffer.get(index);
        }
        return UnsafeApi.getLong(buffer, BUFFER_ADDRESS) + index;
    }
}

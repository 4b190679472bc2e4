package io.jbinder.platform.internal.memory;

import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.Objects;
import sun.misc.Unsafe;

/** {@link Memory} through {@code sun.misc.Unsafe}. The class fails to initialise where that is absent or denied. */
@SuppressWarnings("ReachabilityFenceUsage") // The checks throw before the access, so no path leaves after it unfenced.
final class UnsafeMemory {
    static final Unsafe UNSAFE = find();

    private static final long BYTES = UNSAFE.arrayBaseOffset(byte[].class);
    private static final long CHARS = UNSAFE.arrayBaseOffset(char[].class);
    private static final long INTS = UNSAFE.arrayBaseOffset(int[].class);
    private static final long LONGS = UNSAFE.arrayBaseOffset(long[].class);

    private static final long BUFFER_ARRAY = offsetOf(ByteBuffer.class, "hb");
    private static final long BUFFER_ADDRESS = offsetOf(Buffer.class, "address");
    private static final long BUFFER_CAPACITY = offsetOf(Buffer.class, "capacity");

    private UnsafeMemory() {}

    /** Where the first element of a primitive array lies depends on the size of its elements. */
    static long baseOf(Object array) {
        return array instanceof byte[] ? BYTES : baseOfWider(array);
    }

    static void copyFrom(ByteBuffer buffer, long to, int length) {
        UNSAFE.copyMemory(UNSAFE.getObject(buffer, BUFFER_ARRAY), positionOf(buffer, length), null, to, length);
        Reference.reachabilityFence(buffer);
    }

    static void copyTo(long from, ByteBuffer buffer, int length) {
        UNSAFE.copyMemory(null, from, UNSAFE.getObject(buffer, BUFFER_ARRAY), positionOf(buffer, length), length);
        Reference.reachabilityFence(buffer);
    }

    /** For a heap buffer, this is an offset in its array. */
    static long addressOf(ByteBuffer buffer) {
        return UNSAFE.getLong(buffer, BUFFER_ADDRESS);
    }

    static ByteBuffer wrap(long address, int length) {
        // Its cleaner keeps the first address, and frees only that.
        ByteBuffer buffer = ByteBuffer.allocateDirect(0);
        UNSAFE.putLong(buffer, BUFFER_ADDRESS, address);
        UNSAFE.putInt(buffer, BUFFER_CAPACITY, length);
        return buffer.clear();
    }

    private static long baseOfWider(Object array) {
        if (array instanceof char[]) {
            return CHARS;
        }
        return array instanceof int[] || array instanceof float[] ? INTS : LONGS;
    }

    private static long positionOf(ByteBuffer buffer, int length) {
        int position = Objects.checkFromIndexSize(buffer.position(), length, buffer.capacity());
        if (length > 0) {
            // Lets the JDK refuse a buffer whose memory segment is closed or is another thread's.
            buffer.get(position);
        }
        return addressOf(buffer) + position;
    }

    private static Unsafe find() {
        try {
            Field instance = Unsafe.class.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            return (Unsafe) instance.get(null);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    static long offsetOf(Class<?> owner, String field) {
        try {
            return UNSAFE.objectFieldOffset(owner.getDeclaredField(field));
        } catch (NoSuchFieldException e) {
            throw new IllegalStateException(e);
        }
    }
}

package io.jbinder.platform.internal.memory;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import java.nio.Buffer;
import java.nio.ByteBuffer;

/** {@link Memory} through {@code java.lang.foreign}, on one segment that spans the address space. */
final class ForeignMemory {
    private static final Object ALL = ForeignApi.wholeAddressSpace();

    private static final VarHandle BYTE = ForeignApi.access("JAVA_BYTE");
    private static final VarHandle SHORT = ForeignApi.access("JAVA_SHORT_UNALIGNED");
    private static final VarHandle CHAR = ForeignApi.access("JAVA_CHAR_UNALIGNED");
    private static final VarHandle INT = ForeignApi.access("JAVA_INT_UNALIGNED");
    private static final VarHandle LONG = ForeignApi.access("JAVA_LONG_UNALIGNED");
    private static final VarHandle ALIGNED_INT = ForeignApi.access("JAVA_INT");
    private static final VarHandle ALIGNED_LONG = ForeignApi.access("JAVA_LONG");

    private static final MethodHandle COPY = ForeignApi.copy();
    private static final MethodHandle SLICE = ForeignApi.method("asSlice", long.class, long.class);
    private static final MethodHandle FILL = ForeignApi.method("fill", byte.class);
    private static final MethodHandle ADDRESS = ForeignApi.method("address");
    private static final MethodHandle AS_BUFFER = ForeignApi.method("asByteBuffer");
    private static final MethodHandle OF_BUFFER = ForeignApi.method("ofBuffer", Buffer.class);
    private static final MethodHandle OF_BYTES = ForeignApi.method("ofArray", byte[].class);
    private static final MethodHandle OF_CHARS = ForeignApi.method("ofArray", char[].class);
    private static final MethodHandle OF_INTS = ForeignApi.method("ofArray", int[].class);
    private static final MethodHandle OF_FLOATS = ForeignApi.method("ofArray", float[].class);
    private static final MethodHandle OF_LONGS = ForeignApi.method("ofArray", long[].class);
    private static final MethodHandle OF_DOUBLES = ForeignApi.method("ofArray", double[].class);

    // An arena of the JDK's that several threads share would stop them all each time that it frees.
    private static final MethodHandle MALLOC = ForeignApi.function("malloc", true);
    private static final MethodHandle FREE = ForeignApi.function("free", false);

    private ForeignMemory() {}

    static byte getByte(long address) {
        return (byte) BYTE.get(ALL, address);
    }

    static void putByte(long address, byte value) {
        BYTE.set(ALL, address, value);
    }

    static short getShort(long address) {
        return (short) SHORT.get(ALL, address);
    }

    static void putShort(long address, short value) {
        SHORT.set(ALL, address, value);
    }

    static char getChar(long address) {
        return (char) CHAR.get(ALL, address);
    }

    static void putChar(long address, char value) {
        CHAR.set(ALL, address, value);
    }

    static int getInt(long address) {
        return (int) INT.get(ALL, address);
    }

    static void putInt(long address, int value) {
        INT.set(ALL, address, value);
    }

    static long getLong(long address) {
        return (long) LONG.get(ALL, address);
    }

    static void putLong(long address, long value) {
        LONG.set(ALL, address, value);
    }

    static int getIntVolatile(long address) {
        return (int) ALIGNED_INT.getVolatile(ALL, address);
    }

    static void putIntVolatile(long address, int value) {
        ALIGNED_INT.setVolatile(ALL, address, value);
    }

    static void putIntRelease(long address, int value) {
        ALIGNED_INT.setRelease(ALL, address, value);
    }

    static int getAndAddInt(long address, int delta) {
        return (int) ALIGNED_INT.getAndAdd(ALL, address, delta);
    }

    static long getLongVolatile(long address) {
        return (long) ALIGNED_LONG.getVolatile(ALL, address);
    }

    static void putLongVolatile(long address, long value) {
        ALIGNED_LONG.setVolatile(ALL, address, value);
    }

    static void putLongRelease(long address, long value) {
        ALIGNED_LONG.setRelease(ALL, address, value);
    }

    static long getAndAddLong(long address, long delta) {
        return (long) ALIGNED_LONG.getAndAdd(ALL, address, delta);
    }

    static boolean compareAndSetLong(long address, long expected, long value) {
        return ALIGNED_LONG.compareAndSet(ALL, address, expected, value);
    }

    static void copy(long from, long to, long length) {
        try {
            COPY.invokeExact(ALL, from, ALL, to, length);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void copyFrom(Object arrayOrBuffer, long index, long to, long length) {
        try {
            COPY.invokeExact(segmentOf(arrayOrBuffer), index, ALL, to, length);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void copyTo(long from, Object arrayOrBuffer, long index, long length) {
        try {
            COPY.invokeExact(ALL, from, segmentOf(arrayOrBuffer), index, length);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void fill(long address, long length, byte value) {
        try {
            FILL.invoke(SLICE.invoke(ALL, address, length), value);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static long allocate(long length) {
        try {
            long address = (long) MALLOC.invokeExact(length);
            if (address == 0) {
                throw new OutOfMemoryError("Unable to allocate " + length + " bytes");
            }
            return address;
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void free(long address) {
        try {
            FREE.invokeExact(address);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static long addressOf(ByteBuffer direct) {
        try {
            return (long) ADDRESS.invokeExact(segmentOf(direct)) - direct.position();
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static ByteBuffer wrap(long address, int length) {
        try {
            return (ByteBuffer) AS_BUFFER.invoke(SLICE.invoke(ALL, address, (long) length));
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    private static Object segmentOf(Object data) throws Throwable {
        if (data instanceof byte[]) {
            return OF_BYTES.invokeExact(data);
        } else if (data instanceof char[]) {
            return OF_CHARS.invokeExact(data);
        } else if (data instanceof int[]) {
            return OF_INTS.invokeExact(data);
        } else if (data instanceof float[]) {
            return OF_FLOATS.invokeExact(data);
        } else if (data instanceof long[]) {
            return OF_LONGS.invokeExact(data);
        } else if (data instanceof double[]) {
            return OF_DOUBLES.invokeExact(data);
        }
        return OF_BUFFER.invokeExact(data);
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown);
    }
}

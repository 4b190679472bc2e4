package io.jbinder.platform.internal.memory;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Unchecked access to memory outside the heap. It uses {@code sun.misc.Unsafe} where the JVM allows that, and otherwise
 * {@code java.lang.foreign}. The choice is a constant, so the JIT drops the other branch.
 */
public final class Memory {
    public static final int CACHE_LINE = 64;

    private static final boolean FOREIGN = !Doors.isUnsafeOpen();
    private static final @Nullable String MISSING = FOREIGN ? Doors.whyForeignIsShut() : null;

    private Memory() {}

    /** Throws an IllegalStateException with the remedy if this JVM offers no raw memory. Free once compiled. */
    public static void check() {
        if (MISSING != null) {
            throw new IllegalStateException(MISSING);
        }
    }

    public static boolean usesUnsafe() {
        return !FOREIGN;
    }

    /** The alignment is a power of two. */
    public static long align(long value, long alignment) {
        return (value + alignment - 1) & -alignment;
    }

    public static byte getByte(long address) {
        return FOREIGN ? ForeignMemory.getByte(address) : UnsafeMemory.UNSAFE.getByte(address);
    }

    public static void putByte(long address, byte value) {
        if (FOREIGN) {
            ForeignMemory.putByte(address, value);
        } else {
            UnsafeMemory.UNSAFE.putByte(address, value);
        }
    }

    public static short getShort(long address) {
        return FOREIGN ? ForeignMemory.getShort(address) : UnsafeMemory.UNSAFE.getShort(address);
    }

    public static void putShort(long address, short value) {
        if (FOREIGN) {
            ForeignMemory.putShort(address, value);
        } else {
            UnsafeMemory.UNSAFE.putShort(address, value);
        }
    }

    public static char getChar(long address) {
        return FOREIGN ? ForeignMemory.getChar(address) : UnsafeMemory.UNSAFE.getChar(address);
    }

    public static void putChar(long address, char value) {
        if (FOREIGN) {
            ForeignMemory.putChar(address, value);
        } else {
            UnsafeMemory.UNSAFE.putChar(address, value);
        }
    }

    public static int getInt(long address) {
        return FOREIGN ? ForeignMemory.getInt(address) : UnsafeMemory.UNSAFE.getInt(address);
    }

    public static void putInt(long address, int value) {
        if (FOREIGN) {
            ForeignMemory.putInt(address, value);
        } else {
            UnsafeMemory.UNSAFE.putInt(address, value);
        }
    }

    public static long getLong(long address) {
        return FOREIGN ? ForeignMemory.getLong(address) : UnsafeMemory.UNSAFE.getLong(address);
    }

    public static void putLong(long address, long value) {
        if (FOREIGN) {
            ForeignMemory.putLong(address, value);
        } else {
            UnsafeMemory.UNSAFE.putLong(address, value);
        }
    }

    // Ordered access, at addresses that are aligned.

    public static int getIntVolatile(long address) {
        return FOREIGN ? ForeignMemory.getIntVolatile(address) : UnsafeMemory.UNSAFE.getIntVolatile(null, address);
    }

    public static void putIntVolatile(long address, int value) {
        if (FOREIGN) {
            ForeignMemory.putIntVolatile(address, value);
        } else {
            UnsafeMemory.UNSAFE.putIntVolatile(null, address, value);
        }
    }

    public static void putIntRelease(long address, int value) {
        if (FOREIGN) {
            ForeignMemory.putIntRelease(address, value);
        } else {
            UnsafeMemory.UNSAFE.putOrderedInt(null, address, value);
        }
    }

    public static int getAndAddInt(long address, int delta) {
        return FOREIGN
                ? ForeignMemory.getAndAddInt(address, delta)
                : UnsafeMemory.UNSAFE.getAndAddInt(null, address, delta);
    }

    public static long getLongVolatile(long address) {
        return FOREIGN ? ForeignMemory.getLongVolatile(address) : UnsafeMemory.UNSAFE.getLongVolatile(null, address);
    }

    public static void putLongVolatile(long address, long value) {
        if (FOREIGN) {
            ForeignMemory.putLongVolatile(address, value);
        } else {
            UnsafeMemory.UNSAFE.putLongVolatile(null, address, value);
        }
    }

    public static void putLongRelease(long address, long value) {
        if (FOREIGN) {
            ForeignMemory.putLongRelease(address, value);
        } else {
            UnsafeMemory.UNSAFE.putOrderedLong(null, address, value);
        }
    }

    public static long getAndAddLong(long address, long delta) {
        return FOREIGN
                ? ForeignMemory.getAndAddLong(address, delta)
                : UnsafeMemory.UNSAFE.getAndAddLong(null, address, delta);
    }

    public static boolean compareAndSetLong(long address, long expected, long value) {
        return FOREIGN
                ? ForeignMemory.compareAndSetLong(address, expected, value)
                : UnsafeMemory.UNSAFE.compareAndSwapLong(null, address, expected, value);
    }

    // Ranges. Lengths and indexes count bytes, also in an array of wider primitives.

    /** The ranges may overlap. */
    public static void copy(long from, long to, long length) {
        if (FOREIGN) {
            ForeignMemory.copy(from, to, length);
        } else {
            UnsafeMemory.UNSAFE.copyMemory(null, from, null, to, length);
        }
    }

    public static void copyFromArray(Object array, long index, long to, long length) {
        if (FOREIGN) {
            ForeignMemory.copyFrom(array, index, to, length);
        } else {
            UnsafeMemory.UNSAFE.copyMemory(array, UnsafeMemory.baseOf(array) + index, null, to, length);
        }
    }

    public static void copyToArray(long from, Object array, long index, long length) {
        if (FOREIGN) {
            ForeignMemory.copyTo(from, array, index, length);
        } else {
            UnsafeMemory.UNSAFE.copyMemory(null, from, array, UnsafeMemory.baseOf(array) + index, length);
        }
    }

    /** Copies from the buffer's position, which stays. The buffer's side is checked. */
    public static void copyFromBuffer(ByteBuffer buffer, long to, int length) {
        if (FOREIGN) {
            ForeignMemory.copyFrom(buffer, 0, to, length);
        } else {
            UnsafeMemory.copyFrom(buffer, to, length);
        }
    }

    /** The same, to a buffer that is not read-only. */
    public static void copyToBuffer(long from, ByteBuffer buffer, int length) {
        if (FOREIGN) {
            ForeignMemory.copyTo(from, buffer, 0, length);
        } else {
            UnsafeMemory.copyTo(from, buffer, length);
        }
    }

    public static void fill(long address, long length, byte value) {
        if (FOREIGN) {
            ForeignMemory.fill(address, length, value);
        } else {
            UnsafeMemory.UNSAFE.setMemory(address, length, value);
        }
    }

    /** The contents are undefined. Throws OutOfMemoryError if there is no room. */
    public static long allocate(long length) {
        return FOREIGN ? ForeignMemory.allocate(length) : UnsafeMemory.UNSAFE.allocateMemory(length);
    }

    public static void free(long address) {
        if (FOREIGN) {
            ForeignMemory.free(address);
        } else {
            UnsafeMemory.UNSAFE.freeMemory(address);
        }
    }

    /** Where a direct buffer's first byte lies. */
    public static long addressOf(ByteBuffer direct) {
        return FOREIGN ? ForeignMemory.addressOf(direct) : UnsafeMemory.addressOf(direct);
    }

    /** A direct buffer over memory that it does not own. Each slice or duplicate of it keeps it reachable. */
    public static ByteBuffer wrap(long address, int length) {
        return FOREIGN ? ForeignMemory.wrap(address, length) : UnsafeMemory.wrap(address, length);
    }
}

package io.jbinder.parcel.internal.buffer;

import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/**
 * All that a parcel must give back: its private memory, its lease and its objects.
 *
 * <p>It does not refer to the parcel, so it can be the cleaner's action for one that was never recycled.
 */
final class Holdings implements Runnable {
    private static final int INITIAL_CAPACITY = 1024;

    /** A payload of 1 MiB, and room for what comes before it. */
    private static final int RETAINED_CAPACITY = (1 << 20) + 4096;

    /** Up to here a loop beats the call into the JVM that {@code setMemory} is. */
    private static final int SHORT_FILL = 256;

    final ObjectTable objects = new ObjectTable();

    long address = UnsafeApi.allocateMemory(INITIAL_CAPACITY);

    /** Always a multiple of 8. */
    int capacity = INITIAL_CAPACITY;

    @Nullable
    Lease lease;

    boolean sensitive;

    static void zero(long address, int count) {
        if (count > SHORT_FILL) {
            UnsafeApi.setMemory(address, count, (byte) 0);
            return;
        }
        int done = 0;
        for (; done <= count - Long.BYTES; done += Long.BYTES) {
            UnsafeApi.putLong(address + done, 0);
        }
        for (; done < count; done++) {
            UnsafeApi.putByte(address + done, (byte) 0);
        }
    }

    /** Replaces the private memory, carrying over its first {@code keep} bytes. */
    void resize(int wanted, int keep) {
        int newCapacity = (wanted + Long.BYTES - 1) & -Long.BYTES;
        long newAddress = UnsafeApi.allocateMemory(newCapacity);
        UnsafeApi.copyMemory(address, newAddress, keep);
        free();
        address = newAddress;
        capacity = newCapacity;
    }

    void trim() {
        if (capacity > RETAINED_CAPACITY) {
            resize(INITIAL_CAPACITY, 0);
        }
    }

    void releaseLease() {
        Lease held = lease;
        if (held != null) {
            lease = null;
            held.release();
        }
    }

    @Override
    public void run() {
        free();
        objects.drop(0, Integer.MAX_VALUE);
        releaseLease();
    }

    private void free() {
        if (sensitive) {
            zero(address, capacity);
        }
        UnsafeApi.freeMemory(address);
    }
}

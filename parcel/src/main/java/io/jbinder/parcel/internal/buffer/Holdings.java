package io.jbinder.parcel.internal.buffer;

import io.jbinder.platform.internal.arena.Block;
import io.jbinder.platform.internal.memory.Memory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a parcel must give back: its private memory, its lease and its objects.
 *
 * <p>It does not refer to the parcel, so it can be the clean-up of one that was never recycled.
 */
final class Holdings implements Runnable {
    private static final int INITIAL_CAPACITY = 1024;

    /** A payload of 1 MiB, and room for what comes before it. */
    private static final int RETAINED_CAPACITY = (1 << 20) + 4096;

    /** Up to here a loop beats the call into the JVM that {@code setMemory} is. */
    private static final int SHORT_FILL = 256;

    final ObjectTable objects = new ObjectTable();

    private Block memory = Block.allocate(INITIAL_CAPACITY);

    /** The byte buffers that point at the contents where they lie now. */
    private @Nullable List<ByteBuffer> lent;

    long address = memory.address();

    /** Always a multiple of 8. */
    int capacity = INITIAL_CAPACITY;

    @Nullable
    Lease lease;

    boolean sensitive;

    static void zero(long address, int count) {
        if (count > SHORT_FILL) {
            Memory.fill(address, count, (byte) 0);
            return;
        }
        int done = 0;
        for (; done <= count - Long.BYTES; done += Long.BYTES) {
            Memory.putLong(address + done, 0);
        }
        for (; done < count; done++) {
            Memory.putByte(address + done, (byte) 0);
        }
    }

    /** Replaces the private memory, carrying over its first {@code keep} bytes. */
    void resize(int wanted, int keep) {
        moveTo(Block.allocate(Memory.align(wanted, Long.BYTES)), keep);
    }

    /**
     * The private memory, for a byte buffer. Memory that is too large to stay in the pool first moves to where the
     * collector frees it, since nothing else would keep such blocks from piling up behind their buffers.
     */
    Block lendableMemory(int keep) {
        if (capacity > RETAINED_CAPACITY && !memory.isCollected()) {
            moveTo(Block.collected(capacity), keep);
        }
        return memory;
    }

    void noteLent(ByteBuffer buffer) {
        lent = lent == null ? new ArrayList<>(1) : lent;
        lent.add(buffer);
    }

    void revokeBuffers() {
        if (lent != null) {
            lent.forEach(buffer -> buffer.limit(0));
            lent = null;
        }
    }

    void trim() {
        try {
            if (capacity > RETAINED_CAPACITY) {
                resize(INITIAL_CAPACITY, 0);
            }
        } catch (OutOfMemoryError e) {
            // The large block serves as well.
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
        revokeBuffers();
        free();
        objects.drop(0, Integer.MAX_VALUE);
        releaseLease();
    }

    private void moveTo(Block next, int keep) {
        Memory.copy(address, next.address(), keep);
        free();
        memory = next;
        address = next.address();
        capacity = (int) next.size();
    }

    private void free() {
        if (sensitive) {
            zero(address, capacity);
        }
        memory.free();
    }
}

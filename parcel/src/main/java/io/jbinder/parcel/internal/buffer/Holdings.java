package io.jbinder.parcel.internal.buffer;

import io.jbinder.platform.internal.arena.Block;
import io.jbinder.platform.internal.arena.SpareBlock;
import io.jbinder.platform.internal.memory.Memory;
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

    /** A pooled parcel is never destroyed, so all that it keeps must be freed by the collector or as a spare. */
    private final Block initial = Block.collected(INITIAL_CAPACITY);

    private Block memory = initial;
    private @Nullable SpareBlock spare;

    long address = initial.address();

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
        Block next = spare == null || spare.size() < wanted ? null : spare.take();
        moveTo(next != null ? next : Block.allocate(Memory.align(wanted, Long.BYTES)), keep);
    }

    /** The capacity that can be had without allocating. */
    int readyCapacity() {
        return spare == null ? capacity : Math.max(capacity, (int) spare.size());
    }

    /**
     * The private memory, moved if need be to where the collector frees it. A byte buffer keeps its block until it is
     * collected, and only such memory makes the JDK collect when there is too much.
     */
    Block collectedMemory(int keep) {
        if (!memory.isCollected()) {
            moveTo(Block.collected(capacity), keep);
        }
        return memory;
    }

    /** Goes back to the initial memory, and keeps modest memory for the next growth. */
    void trim() {
        if (memory != initial && capacity <= RETAINED_CAPACITY) {
            spare = spare == null ? new SpareBlock() : spare;
            spare.keep(memory);
        } else {
            free();
        }
        use(initial);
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
        if (spare != null) {
            spare.keep(null);
        }
        objects.drop(0, Integer.MAX_VALUE);
        releaseLease();
    }

    private void moveTo(Block next, int keep) {
        Memory.copy(address, next.address(), keep);
        free();
        use(next);
    }

    private void use(Block block) {
        memory = block;
        address = block.address();
        capacity = (int) block.size();
    }

    private void free() {
        if (sensitive) {
            zero(address, capacity);
        }
        memory.free();
    }
}

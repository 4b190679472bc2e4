package io.jbinder.engine.internal.arena;

import org.jspecify.annotations.Nullable;

/**
 * Hands out the smallest free block that is big enough, cut from its low end, and merges neighbours when they are
 * freed. Not thread-safe. Makes no garbage once it has seen its largest number of blocks.
 */
public final class BestFitAllocator {
    public static final int ALIGNMENT = 8;

    private final FreeTree free = new FreeTree();
    private final int capacity;
    private @Nullable Block spare;

    public BestFitAllocator(int capacity) {
        this.capacity = capacity;
        free.add(newBlock(0, capacity));
    }

    /** The bytes that a request takes. An empty one takes some too, so that each block has its own address. */
    public static long footprint(long size) {
        return Math.max(ALIGNMENT, (size + ALIGNMENT - 1) & -ALIGNMENT);
    }

    /** Returns null if no free block is big enough. */
    public @Nullable Block allocate(int size) {
        if (size > capacity) {
            return null;
        }
        int needed = (int) footprint(size);
        Block block = free.bestFit(needed);
        if (block == null) {
            return null;
        }
        free.remove(block);
        if (block.size > needed) {
            Block rest = newBlock(block.offset + needed, block.size - needed);
            link(rest, block.above);
            link(block, rest);
            block.size = needed;
            free.add(rest);
        }
        return block;
    }

    public void free(Block block) {
        if (block.sizeClass != null || block.size == 0) {
            throw new IllegalStateException("The block at " + block.offset + " is already free");
        }
        Block above = block.above;
        if (above != null && above.sizeClass != null) {
            free.remove(above);
            absorb(block, above);
        }
        Block below = block.below;
        if (below != null && below.sizeClass != null) {
            free.remove(below);
            absorb(below, block);
            free.add(below);
        } else {
            free.add(block);
        }
    }

    private void absorb(Block lower, Block upper) {
        lower.size += upper.size;
        link(lower, upper.above);
        upper.size = 0;
        upper.next = spare;
        spare = upper;
    }

    private Block newBlock(int offset, int size) {
        Block block = spare == null ? new Block() : spare;
        spare = block.next;
        block.offset = offset;
        block.size = size;
        return block;
    }

    private static void link(Block lower, @Nullable Block upper) {
        lower.above = upper;
        if (upper != null) {
            upper.below = lower;
        }
    }
}

package io.jbinder.engine.internal.wire.allocator;

import static io.jbinder.engine.internal.wire.allocator.Records.NONE;

/**
 * Hands out the smallest free block that is big enough, cut from its low end, and merges neighbours when they are
 * freed. A block is a number, which is used again once it is freed. Not thread-safe. Makes no garbage once it has seen
 * its largest number of blocks.
 */
public final class BestFitAllocator {
    public static final int ALIGNMENT = 8;
    public static final int NO_BLOCK = NONE;

    private static final int OFFSET = 0;

    /** 0 once it has been merged into another. */
    private static final int SIZE = 1;

    // The neighbours in address order.
    private static final int BELOW = 2;
    private static final int ABOVE = 3;

    /** The tree's node while the block is free, and otherwise NONE. */
    private static final int NODE = 4;

    // The other free blocks of this size: the last freed first, since its cache lines are the warmest.
    private static final int PREVIOUS = 5;
    private static final int NEXT = 6;

    private final Records blocks = new Records(7);
    private final FreeTree sizes = new FreeTree();
    private final int capacity;

    public BestFitAllocator(int capacity) {
        this.capacity = capacity;
        addFree(newBlock(0, capacity, NONE, NONE));
    }

    /** The bytes that a request takes. An empty one takes some too, so that each block has its own address. */
    public static long footprint(long size) {
        return Math.max(ALIGNMENT, (size + ALIGNMENT - 1) & -ALIGNMENT);
    }

    public int offsetOf(int block) {
        return blocks.get(block, OFFSET);
    }

    public int sizeOf(int block) {
        return blocks.get(block, SIZE);
    }

    /** Returns {@link #NO_BLOCK} if no free block is big enough. */
    public int allocate(int size) {
        int needed = (int) footprint(size);
        int node = size > capacity ? NONE : sizes.ceiling(needed);
        if (node == NONE) {
            return NO_BLOCK;
        }
        int block = sizes.first(node);
        removeFree(block);
        int left = sizeOf(block) - needed;
        if (left > 0) {
            blocks.set(block, SIZE, needed);
            addFree(newBlock(offsetOf(block) + needed, left, block, blocks.get(block, ABOVE)));
        }
        return block;
    }

    public void free(int block) {
        if (block == NONE || isFree(block) || sizeOf(block) == 0) {
            throw new IllegalStateException("Block " + block + " is already free");
        }
        int above = blocks.get(block, ABOVE);
        int below = blocks.get(block, BELOW);
        if (isFree(above)) {
            removeFree(above);
            absorb(block, above);
        }
        if (isFree(below)) {
            removeFree(below);
            absorb(below, block);
            addFree(below);
        } else {
            addFree(block);
        }
    }

    private boolean isFree(int block) {
        return blocks.get(block, NODE) != NONE;
    }

    private void addFree(int block) {
        int node = sizes.nodeOf(sizeOf(block));
        int next = sizes.first(node);
        blocks.set(block, NODE, node);
        blocks.set(block, PREVIOUS, NONE);
        blocks.set(block, NEXT, next);
        blocks.set(next, PREVIOUS, block);
        sizes.setFirst(node, block);
    }

    private void removeFree(int block) {
        int previous = blocks.get(block, PREVIOUS);
        int next = blocks.get(block, NEXT);
        blocks.set(next, PREVIOUS, previous);
        if (previous == NONE) {
            sizes.setFirst(blocks.get(block, NODE), next);
        } else {
            blocks.set(previous, NEXT, next);
        }
        blocks.set(block, NODE, NONE);
    }

    private void absorb(int lower, int upper) {
        blocks.set(lower, SIZE, sizeOf(lower) + sizeOf(upper));
        link(lower, blocks.get(upper, ABOVE));
        blocks.set(upper, SIZE, 0);
        blocks.giveBack(upper);
    }

    private int newBlock(int offset, int size, int below, int above) {
        int block = blocks.take();
        blocks.set(block, OFFSET, offset);
        blocks.set(block, SIZE, size);
        link(below, block);
        link(block, above);
        return block;
    }

    private void link(int lower, int upper) {
        blocks.set(lower, ABOVE, upper);
        blocks.set(upper, BELOW, lower);
    }
}

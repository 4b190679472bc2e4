package io.jbinder.engine.internal.arena;

import org.jspecify.annotations.Nullable;

/** A stretch of a region, free or taken. The allocator reuses the object once it is freed. */
public final class Block {
    int offset;
    int size;

    /** The neighbours in address order. */
    @Nullable
    Block below;

    @Nullable
    Block above;

    /** Set while the block is free. */
    FreeTree.@Nullable SizeClass sizeClass;

    /** The other free blocks of this size. */
    @Nullable
    Block previous;

    @Nullable
    Block next;

    Block() {}

    public int offset() {
        return offset;
    }

    public int size() {
        return size;
    }
}

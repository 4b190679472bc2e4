package io.jbinder.engine.internal.arena;

import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The free blocks by size: a treap with a node for each distinct size. Its depth follows the number of sizes, not of
 * blocks, and it makes no garbage.
 */
final class FreeTree {
    /** The free blocks of one size, the last freed first, since its cache lines are the warmest. */
    static final class SizeClass {
        int size;
        int priority;

        @Nullable
        SizeClass smaller;

        @Nullable
        SizeClass larger;

        @Nullable
        Block first;
    }

    private @Nullable SizeClass root;
    private @Nullable SizeClass spare;

    /** The smallest free block of at least this size. */
    @Nullable
    Block bestFit(int size) {
        SizeClass best = ceiling(size);
        return best == null ? null : best.first;
    }

    void add(Block block) {
        SizeClass sizeClass = ceiling(block.size);
        if (sizeClass == null || sizeClass.size != block.size) {
            sizeClass = newSizeClass(block.size);
            root = insert(root, sizeClass);
        }
        block.sizeClass = sizeClass;
        block.previous = null;
        block.next = sizeClass.first;
        if (block.next != null) {
            block.next.previous = block;
        }
        sizeClass.first = block;
    }

    void remove(Block block) {
        SizeClass sizeClass = Objects.requireNonNull(block.sizeClass);
        block.sizeClass = null;
        if (block.next != null) {
            block.next.previous = block.previous;
        }
        if (block.previous != null) {
            block.previous.next = block.next;
        } else {
            sizeClass.first = block.next;
        }
        if (sizeClass.first == null) {
            root = delete(Objects.requireNonNull(root), sizeClass.size);
            sizeClass.larger = spare;
            spare = sizeClass;
        }
    }

    private @Nullable SizeClass ceiling(int size) {
        SizeClass best = null;
        SizeClass node = root;
        while (node != null && node.size != size) {
            if (node.size > size) {
                best = node;
                node = node.smaller;
            } else {
                node = node.larger;
            }
        }
        return node == null ? best : node;
    }

    private SizeClass newSizeClass(int size) {
        SizeClass sizeClass = spare == null ? new SizeClass() : spare;
        spare = sizeClass.larger;
        sizeClass.size = size;
        sizeClass.priority = ThreadLocalRandom.current().nextInt();
        sizeClass.smaller = null;
        sizeClass.larger = null;
        return sizeClass;
    }

    private static SizeClass insert(@Nullable SizeClass top, SizeClass added) {
        if (top == null) {
            return added;
        }
        SizeClass child;
        if (added.size < top.size) {
            child = insert(top.smaller, added);
            boolean rises = child.priority > top.priority;
            top.smaller = rises ? child.larger : child;
            if (rises) {
                child.larger = top;
            }
        } else {
            child = insert(top.larger, added);
            boolean rises = child.priority > top.priority;
            top.larger = rises ? child.smaller : child;
            if (rises) {
                child.smaller = top;
            }
        }
        return child.priority > top.priority ? child : top;
    }

    private static @Nullable SizeClass delete(SizeClass top, int size) {
        if (size == top.size) {
            return join(top.smaller, top.larger);
        }
        if (size < top.size) {
            top.smaller = delete(Objects.requireNonNull(top.smaller), size);
        } else {
            top.larger = delete(Objects.requireNonNull(top.larger), size);
        }
        return top;
    }

    private static @Nullable SizeClass join(@Nullable SizeClass low, @Nullable SizeClass high) {
        if (low == null || high == null) {
            return low == null ? high : low;
        }
        if (low.priority > high.priority) {
            low.larger = join(low.larger, high);
            return low;
        }
        high.smaller = join(low, high.smaller);
        return high;
    }
}

package io.jbinder.engine.internal.arena;

import static io.jbinder.engine.internal.arena.Records.NONE;

import java.util.concurrent.ThreadLocalRandom;

/**
 * The sizes of which there are free blocks: a treap with a node for each, which names the first such block. Its depth
 * follows the number of sizes, not of blocks, and it makes no garbage.
 */
final class FreeTree {
    private static final int SIZE = 0;
    private static final int SMALLER = 1;
    private static final int LARGER = 2;
    private static final int PRIORITY = 3;
    private static final int FIRST = 4;

    private final Records nodes = new Records(5);
    private int root = NONE;

    /** The node of the smallest size that is at least this, or NONE. */
    int ceiling(int size) {
        int best = NONE;
        int node = root;
        while (node != NONE && nodes.get(node, SIZE) != size) {
            boolean fits = nodes.get(node, SIZE) > size;
            best = fits ? node : best;
            node = nodes.get(node, fits ? SMALLER : LARGER);
        }
        return node == NONE ? best : node;
    }

    /** The node of this size, which is added with no first block if there is none. */
    int nodeOf(int size) {
        int node = ceiling(size);
        if (node == NONE || nodes.get(node, SIZE) != size) {
            node = nodes.take();
            nodes.set(node, SIZE, size);
            nodes.set(node, SMALLER, NONE);
            nodes.set(node, LARGER, NONE);
            nodes.set(node, PRIORITY, ThreadLocalRandom.current().nextInt());
            nodes.set(node, FIRST, NONE);
            root = insert(root, node);
        }
        return node;
    }

    int first(int node) {
        return nodes.get(node, FIRST);
    }

    /** A node that is left without a block is removed. */
    void setFirst(int node, int block) {
        nodes.set(node, FIRST, block);
        if (block == NONE) {
            root = delete(root, node);
            nodes.giveBack(node);
        }
    }

    private int insert(int top, int added) {
        if (top == NONE) {
            return added;
        }
        int side = sideOf(added, top);
        int child = insert(nodes.get(top, side), added);
        if (nodes.get(child, PRIORITY) <= nodes.get(top, PRIORITY)) {
            nodes.set(top, side, child);
            return top;
        }
        int otherSide = SMALLER + LARGER - side;
        nodes.set(top, side, nodes.get(child, otherSide));
        nodes.set(child, otherSide, top);
        return child;
    }

    private int delete(int top, int node) {
        if (top == node) {
            return join(nodes.get(top, SMALLER), nodes.get(top, LARGER));
        }
        int side = sideOf(node, top);
        nodes.set(top, side, delete(nodes.get(top, side), node));
        return top;
    }

    private int join(int low, int high) {
        if (low == NONE || high == NONE) {
            return low == NONE ? high : low;
        }
        if (nodes.get(low, PRIORITY) > nodes.get(high, PRIORITY)) {
            nodes.set(low, LARGER, join(nodes.get(low, LARGER), high));
            return low;
        }
        nodes.set(high, SMALLER, join(low, nodes.get(high, SMALLER)));
        return high;
    }

    private int sideOf(int node, int top) {
        return nodes.get(node, SIZE) < nodes.get(top, SIZE) ? SMALLER : LARGER;
    }
}

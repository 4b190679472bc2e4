package io.jbinder.engine.internal.wire.allocator;

import static io.jbinder.engine.internal.wire.allocator.Records.NONE;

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

    /** A link is the index of a field that names a node. This one, of the record that is no node, names the root. */
    private static final int ROOT = NONE + SMALLER;

    private final Records nodes = new Records(5);

    /** The node of the smallest size that is at least this, or NONE. */
    int ceiling(int size) {
        int best = NONE;
        int node = follow(ROOT);
        while (node != NONE && nodes.get(node, SIZE) != size) {
            if (nodes.get(node, SIZE) > size) {
                best = node;
                node = nodes.get(node, SMALLER);
            } else {
                node = nodes.get(node, LARGER);
            }
        }
        return node == NONE ? best : node;
    }

    /** The node of this size, which is added with no first block if there is none. */
    int nodeOf(int size) {
        int node = follow(linkTo(size));
        return node != NONE ? node : add(size);
    }

    int first(int node) {
        return nodes.get(node, FIRST);
    }

    /** A node that is left without a block is removed. */
    void setFirst(int node, int block) {
        nodes.set(node, FIRST, block);
        if (block == NONE) {
            join(linkTo(nodes.get(node, SIZE)), nodes.get(node, SMALLER), nodes.get(node, LARGER));
            nodes.giveBack(node);
        }
    }

    /** The link that names the node of this size, or where the search for it ends. */
    private int linkTo(int size) {
        int link = ROOT;
        for (int node = follow(link); node != NONE && nodes.get(node, SIZE) != size; node = follow(link)) {
            link = toward(size, node);
        }
        return link;
    }

    private int add(int size) {
        int added = nodes.take();
        int priority = ThreadLocalRandom.current().nextInt();
        nodes.set(added, SIZE, size);
        nodes.set(added, PRIORITY, priority);
        nodes.set(added, FIRST, NONE);
        int link = ROOT;
        while (follow(link) != NONE && nodes.get(follow(link), PRIORITY) > priority) {
            link = toward(size, follow(link));
        }
        split(follow(link), size, added + SMALLER, added + LARGER);
        point(link, added);
        return added;
    }

    /** Hangs a subtree's sizes that are below this one from one link, and the others from another. */
    private void split(int top, int size, int smallerLink, int largerLink) {
        int low = smallerLink;
        int high = largerLink;
        for (int node = top; node != NONE; ) {
            if (nodes.get(node, SIZE) < size) {
                point(low, node);
                low = node + LARGER;
                node = follow(low);
            } else {
                point(high, node);
                high = node + SMALLER;
                node = follow(high);
            }
        }
        point(low, NONE);
        point(high, NONE);
    }

    /** Hangs two subtrees, of which the first has the smaller sizes, from one link. */
    private void join(int topLink, int smaller, int larger) {
        int link = topLink;
        int low = smaller;
        int high = larger;
        while (low != NONE && high != NONE) {
            if (nodes.get(low, PRIORITY) > nodes.get(high, PRIORITY)) {
                point(link, low);
                link = low + LARGER;
                low = follow(link);
            } else {
                point(link, high);
                link = high + SMALLER;
                high = follow(link);
            }
        }
        point(link, low == NONE ? high : low);
    }

    private int toward(int size, int node) {
        return node + (size < nodes.get(node, SIZE) ? SMALLER : LARGER);
    }

    private int follow(int link) {
        return nodes.get(link, 0);
    }

    private void point(int link, int node) {
        nodes.set(link, 0, node);
    }
}

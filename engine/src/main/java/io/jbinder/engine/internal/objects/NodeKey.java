package io.jbinder.engine.internal.objects;

import org.jspecify.annotations.Nullable;

/** Names a node among its owner's, and proves that whoever knows it was given the object. */
public record NodeKey(long id, long secretHigh, long secretLow) {
    /** The context manager's object, which anybody may call and nobody counts. */
    public static final NodeKey ROOT = new NodeKey(0, 0, 0);

    public boolean isRoot() {
        return equals(ROOT);
    }

    // Written out, because a record's own take 20 ms to link, and a JVM's first call would wait for that.

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NodeKey that
                && id == that.id
                && secretHigh == that.secretHigh
                && secretLow == that.secretLow;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(id ^ secretHigh ^ secretLow);
    }

    @Override
    public String toString() {
        return "node " + id;
    }
}

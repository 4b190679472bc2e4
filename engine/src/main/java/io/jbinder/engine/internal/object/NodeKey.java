package io.jbinder.engine.internal.object;

/** Names a node among its owner's, and proves that whoever knows it was given the object. */
public record NodeKey(long id, long secretHigh, long secretLow) {
    /** The context manager's object, which anybody may call and nobody counts. */
    public static final NodeKey ROOT = new NodeKey(0, 0, 0);

    public boolean isRoot() {
        return equals(ROOT);
    }

    @Override
    public String toString() {
        return "node " + id;
    }
}

package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.objects.NodeTable;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The nodes that one peer has called lately and still holds. It saves most calls the node table's lock. */
final class Targets {
    private static final int CACHED = 32;

    private final NodeTable nodes;
    private final Peer peer;

    /** Written under the monitor, so that a lookup cannot put back what a release has removed. */
    private final AtomicReferenceArray<@Nullable Node> recent = new AtomicReferenceArray<>(CACHED);

    Targets(NodeTable nodes, Peer peer) {
        this.nodes = nodes;
        this.peer = peer;
    }

    /** As {@link NodeTable#heldBy}. */
    @Nullable
    Node find(long id) {
        Node node = findRecent(id);
        return node != null ? node : lookUp(id);
    }

    @Nullable
    Node findRecent(long id) {
        Node node = recent.get(cell(id));
        return node != null && node.id() == id ? node : null;
    }

    /** As {@link NodeTable#release}. */
    synchronized boolean release(long id, long count) {
        recent.set(cell(id), null);
        return nodes.release(id, count, peer);
    }

    private synchronized @Nullable Node lookUp(long id) {
        Node node = nodes.heldBy(id, peer);
        recent.set(cell(id), node);
        return node;
    }

    private static int cell(long id) {
        return (int) id & (CACHED - 1);
    }
}

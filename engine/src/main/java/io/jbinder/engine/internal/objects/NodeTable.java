package io.jbinder.engine.internal.objects;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.platform.internal.jvm.Cleanups;
import io.jbinder.platform.internal.os.Secrets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of a process, and who holds each. A node stays until its object is collected, so that it can be revived.
 */
public final class NodeTable {
    private final Node.Lane.Factory lanes;
    private final Cleanups cleanups;
    private final Map<Long, Node> byId = new HashMap<>();
    private final Map<Integer, List<Node>> byIdentityHash = new HashMap<>();
    private final Map<Peer, Set<Node>> byHolder = new HashMap<>();
    private long lastId;
    private boolean closed;

    public NodeTable(Node.Lane.Factory lanes, Cleanups cleanups) {
        this.lanes = lanes;
        this.cleanups = cleanups;
    }

    public synchronized void setRoot(Binder binder) {
        if (byId.containsKey(NodeKey.ROOT.id())) {
            throw new IllegalStateException("This process is already the service manager");
        }
        if (find(binder) != null) {
            throw new IllegalStateException("An object that has been sent cannot become the context object");
        }
        add(NodeKey.ROOT, binder).hold(binder);
    }

    public synchronized void clearRoot() {
        remove(Objects.requireNonNull(byId.get(NodeKey.ROOT.id())));
    }

    /** Counts the peer as a holder of the object, once more. */
    public synchronized NodeKey export(Binder binder, Peer holder) {
        Node node = find(binder);
        if (node == null) {
            node = add(new NodeKey(++lastId, Secrets.next(), Secrets.next()), binder);
        }
        count(node, binder, holder);
        return node.key();
    }

    /** Does the same for a peer that presents the key; false if the key is wrong or the object is gone. */
    public synchronized boolean acquire(NodeKey key, Peer holder) {
        Binder binder = find(key);
        if (binder != null) {
            count(Objects.requireNonNull(byId.get(key.id())), binder, holder);
        }
        return binder != null;
    }

    /** False, and nothing changes, if the peer has no such count to give back. */
    public synchronized boolean release(long id, long count, Peer holder) {
        Node node = byId.get(id);
        long held = node == null ? 0 : node.holders.getOrDefault(holder, 0L);
        if (node == null || count <= 0 || count > held) {
            return false;
        }
        if (count < held) {
            node.holders.put(holder, held - count);
        } else {
            Objects.requireNonNull(byHolder.get(holder)).remove(node);
            uncount(node, holder);
        }
        return true;
    }

    public synchronized void dropHolder(Peer holder) {
        Objects.requireNonNullElse(byHolder.remove(holder), Set.<Node>of()).forEach(node -> uncount(node, holder));
    }

    /**
     * The node that a peer names. Null for a root that this process does not have, which a third party may have told
     * the peer of.
     *
     * @throws ProtocolException if the peer does not hold the node
     */
    public synchronized @Nullable Node heldBy(long id, Peer holder) {
        Node node = byId.get(id);
        if (id != NodeKey.ROOT.id() && (node == null || !node.holders.containsKey(holder))) {
            throw new ProtocolException("the id " + id + " of an object that it does not hold");
        }
        return node;
    }

    public synchronized @Nullable Binder find(NodeKey key) {
        Node node = byId.get(key.id());
        return node != null && node.key().equals(key) ? node.binder() : null;
    }

    /** The processes that hold the object now. */
    public synchronized List<Peer> holdersOf(Binder binder) {
        Node node = find(binder);
        return node == null ? List.of() : List.copyOf(node.holders.keySet());
    }

    /** The nodes that are held, with their holders. */
    public synchronized Map<Node, List<Peer>> held() {
        Map<Node, List<Peer>> held = new HashMap<>();
        for (Node node : byId.values()) {
            if (node.key().isRoot() || !node.holders.isEmpty()) {
                held.put(node, List.copyOf(node.holders.keySet()));
            }
        }
        return held;
    }

    public synchronized void close() {
        closed = true;
        List.copyOf(byId.values()).forEach(this::remove);
    }

    private @Nullable Node find(Binder binder) {
        for (Node node : byIdentityHash.getOrDefault(System.identityHashCode(binder), List.of())) {
            if (node.binder() == binder) {
                return node;
            }
        }
        return null;
    }

    private Node add(NodeKey key, Binder binder) {
        Node node = new Node(key, binder, lanes);
        if (!closed) {
            byId.put(key.id(), node);
            byIdentityHash
                    .computeIfAbsent(node.identityHash, hash -> new ArrayList<>(1))
                    .add(node);
            node.cleanup = cleanups.register(binder, () -> remove(node));
        }
        return node;
    }

    private synchronized void remove(Node node) {
        if (byId.remove(node.key().id(), node)) {
            byIdentityHash.computeIfPresent(
                    node.identityHash, (hash, nodes) -> nodes.remove(node) && nodes.isEmpty() ? null : nodes);
            node.hold(null);
            Objects.requireNonNull(node.cleanup).run();
        }
    }

    private void count(Node node, Binder binder, Peer holder) {
        if (!node.key().isRoot() && !holder.isDead() && !closed) {
            node.holders.merge(holder, 1L, Long::sum);
            node.hold(binder);
            byHolder.computeIfAbsent(holder, peer -> new HashSet<>()).add(node);
        }
    }

    private static void uncount(Node node, Peer holder) {
        node.holders.remove(holder);
        if (node.holders.isEmpty()) {
            node.hold(null);
        }
    }
}

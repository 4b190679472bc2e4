package io.jbinder.engine.internal.objects;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.platform.internal.jvm.Obituary;
import io.jbinder.platform.internal.os.Secrets;
import io.jbinder.platform.internal.vendor.LongMap;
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
    private final LongMap<Entry> byId = new LongMap<>();
    private final Map<Peer, Set<Node>> byHolder = new HashMap<>();
    private @Nullable Node root;
    private long lastId;
    private boolean closed;

    public NodeTable(Node.Lane.Factory lanes) {
        this.lanes = lanes;
    }

    public synchronized void setRoot(Binder binder) {
        if (root != null) {
            throw new IllegalStateException("This process is already the service manager");
        }
        if (find(binder) != null) {
            throw new IllegalStateException("An object that has been sent cannot become the context object");
        }
        root = add(NodeKey.ROOT, binder);
        root.hold(binder);
    }

    public synchronized void clearRoot() {
        remove(Objects.requireNonNull(byId.get(NodeKey.ROOT.id())));
        root = null;
    }

    /** Counts the peer as a holder of the object, once more. */
    public synchronized NodeKey export(Binder binder, Peer holder) {
        Node node = findOrAdd(binder);
        count(node, binder, holder);
        return node.key();
    }

    /** Does the same for a peer that presents the key; false if the key is wrong or the object is gone. */
    public synchronized boolean acquire(NodeKey key, Peer holder) {
        Binder binder = find(key);
        if (binder != null) {
            count(Objects.requireNonNull(find(binder)), binder, holder);
        }
        return binder != null;
    }

    /** False, and nothing changes, if the peer has no such count to give back. */
    public synchronized boolean release(long id, long count, Peer holder) {
        Node node = find(id);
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

    /** The node's object, if no peer holds it. */
    public synchronized @Nullable Binder findUnheld(long id) {
        Node node = find(id);
        return node != null && node.holders.isEmpty() ? node.binder() : null;
    }

    public synchronized void dropHolder(Peer holder) {
        // In this order, so that it can be called again after an error.
        byHolder.getOrDefault(holder, Set.of()).forEach(node -> uncount(node, holder));
        byHolder.remove(holder);
    }

    /**
     * The node that a peer names. Null for a root that this process does not have, which a third party may have told
     * the peer of.
     *
     * @throws ProtocolException if the peer does not hold the node
     */
    public synchronized @Nullable Node heldBy(long id, Peer holder) {
        Node node = find(id);
        if (id != NodeKey.ROOT.id() && (node == null || !node.holders.containsKey(holder))) {
            throw new ProtocolException("the id " + id + " of an object that it does not hold");
        }
        return node;
    }

    public synchronized @Nullable Binder find(NodeKey key) {
        Node node = find(key.id());
        Binder binder = node != null && node.key().equals(key) ? node.binder() : null;
        return binder instanceof Relay relay && relay.isRetired() ? null : binder;
    }

    /** The key by which another process can claim the object. It counts no holder. */
    public synchronized NodeKey keyOf(Binder binder) {
        return findOrAdd(binder).key();
    }

    /** The processes that hold the object now. */
    public synchronized List<Peer> holdersOf(Binder binder) {
        Node node = find(binder);
        return node == null ? List.of() : List.copyOf(node.holders.keySet());
    }

    /** The nodes that are held, with their holders. */
    public synchronized Map<Node, List<Peer>> held() {
        Map<Node, List<Peer>> held = new HashMap<>();
        for (Node node : all()) {
            if (node.key().isRoot() || !node.holders.isEmpty()) {
                held.put(node, List.copyOf(node.holders.keySet()));
            }
        }
        return held;
    }

    /** Whether some node has oneway calls that have not finished. */
    public synchronized boolean hasOneways() {
        return all().stream().anyMatch(node -> !node.lane().isIdle());
    }

    public synchronized void close() {
        closed = true;
        new ArrayList<>(byId.values()).forEach(this::remove);
        root = null;
    }

    private @Nullable Node find(Binder binder) {
        return Node.of(binder, this);
    }

    private @Nullable Node find(long id) {
        Entry entry = byId.get(id);
        return entry == null ? null : entry.node();
    }

    private Node findOrAdd(Binder binder) {
        Node node = find(binder);
        return node != null ? node : add(new NodeKey(++lastId, Secrets.next(), Secrets.next()), binder);
    }

    private List<Node> all() {
        return byId.values().stream().map(Entry::node).filter(Objects::nonNull).toList();
    }

    private Node add(NodeKey key, Binder binder) {
        Entry entry = new Entry(binder, key.id());
        Node node = new Node(this, key, binder, entry, lanes);
        if (!closed) {
            byId.put(key.id(), entry);
            node.attachTo(binder);
        }
        return node;
    }

    private synchronized void remove(Entry entry) {
        Binder binder = entry.get();
        Node node = entry.node();
        if (binder != null && node != null) {
            node.hold(null);
            node.detachFrom(binder);
        }
        if (byId.get(entry.id) == entry) {
            byId.remove(entry.id);
        }
    }

    private void count(Node node, Binder binder, Peer holder) {
        if (!node.key().isRoot() && !holder.isDead() && !closed) {
            // First what lets the holder's death undo the rest.
            byHolder.computeIfAbsent(holder, peer -> new HashSet<>()).add(node);
            node.hold(binder);
            node.holders.merge(holder, 1L, Long::sum);
        }
    }

    private static void uncount(Node node, Peer holder) {
        node.holders.remove(holder);
        if (node.holders.isEmpty()) {
            node.hold(null);
        }
    }

    /** All that the table keeps of a node that nobody holds. */
    private final class Entry extends Obituary<Binder> {
        final long id;

        Entry(Binder binder, long id) {
            super(binder);
            this.id = id;
        }

        @Nullable
        Node node() {
            Binder binder = get();
            Node node = binder == null ? null : find(binder);
            return node != null && node.id() == id ? node : null;
        }

        @Override
        public void run() {
            remove(this);
        }
    }
}

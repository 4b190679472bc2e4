package io.jbinder.engine.internal.objects;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.platform.internal.jvm.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A local object that has left its process. It holds the object strongly only while some peer holds the node.
 *
 * <p>The object holds its nodes, so one that no peer holds is garbage as soon as its object is. A table that held them
 * would have the collector copy each node of a short-lived callback, and keep it until it next marks the whole heap.
 */
public final class Node {
    private static final VarHandle SENT =
            Handles.field(Handles.inside(MethodHandles.lookup(), Binder.class), "sent", boolean.class);

    private static final VarHandle NODES =
            Handles.field(Handles.inside(MethodHandles.lookup(), Binder.class), "nodes", Object.class);
    private static final VarHandle CONTEXT_LOADER =
            Handles.field(Handles.inside(MethodHandles.lookup(), Binder.class), "contextLoader", ClassLoader.class);

    /** Where the node's oneway calls wait. The layer that runs them provides it. */
    public interface Lane {
        interface Factory {
            /** It runs the last, if there is one, whenever it has run dry. */
            Lane newLane(long nodeId, boolean system, @Nullable Runnable whenDry);
        }

        int size();

        boolean isIdle();
    }

    private final NodeTable table;
    private final NodeKey key;
    private final long id;
    private final WeakReference<Binder> weak;
    private final int niceFloor;
    private final boolean system;
    private final boolean servesInPlace;
    private final Lane lane;
    private volatile @Nullable Binder strong;
    /** The object's node in another process of this JVM. Changed under the monitor of this class. */
    private volatile @Nullable Node sibling;

    // Guarded by the table.
    final Map<Peer, Long> holders = new HashMap<>(2);

    Node(NodeTable table, NodeKey key, Binder binder, WeakReference<Binder> weak, Lane.Factory lanes) {
        this.table = table;
        SENT.setVolatile(binder, true);
        this.key = key;
        this.id = key.id();
        this.weak = weak;
        this.niceFloor = binder.getMinSchedulerPriority();
        this.system = binder instanceof SystemObject;
        this.servesInPlace = Overrides.servesInPlace(binder.getClass());
        this.lane = lanes.newLane(key.id(), system, binder instanceof Expectant ? () -> onDry(weak) : null);
    }

    /** That of the thread that made the object. A node keeps no copy, which could keep the object alive. */
    public static @Nullable ClassLoader contextLoaderOf(Binder binder) {
        return (ClassLoader) CONTEXT_LOADER.get(binder);
    }

    /** Whether oneway calls to the object have arrived and not finished. */
    public static boolean hasOneways(Binder binder) {
        Node node = firstOf(binder);
        while (node != null && node.lane.isIdle()) {
            node = node.sibling;
        }
        return node != null;
    }

    public NodeKey key() {
        return key;
    }

    public long id() {
        return id;
    }

    /** Null once it has been collected. */
    public @Nullable Binder binder() {
        Binder held = strong;
        return held != null ? held : weak.get();
    }

    public int niceFloor() {
        return niceFloor;
    }

    public boolean isSystem() {
        return system;
    }

    /** Whether calls may skip {@code onTransact}. */
    public boolean servesInPlace() {
        return servesInPlace;
    }

    /** Whether they may, and any looper may run them. */
    public boolean isPlain() {
        return servesInPlace && !system;
    }

    public Lane lane() {
        return lane;
    }

    void hold(@Nullable Binder binder) {
        Binder earlier = strong;
        strong = binder;
        if (earlier == null && binder instanceof Relay relay) {
            relay.pin();
        } else if (binder == null && earlier instanceof Relay relay) {
            relay.unpin();
        }
    }

    /** The object's node in the table, if it has one. */
    static @Nullable Node of(Binder binder, NodeTable table) {
        Node node = firstOf(binder);
        // A clone starts out with the nodes of its original.
        while (node != null && (node.table != table || !node.weak.refersTo(binder))) {
            node = node.sibling;
        }
        return node;
    }

    void attachTo(Binder binder) {
        synchronized (Node.class) {
            sibling = firstOf(binder);
            NODES.setVolatile(binder, (Object) this);
        }
    }

    /** An object may outlive its process, and must not keep that. */
    void detachFrom(Binder binder) {
        synchronized (Node.class) {
            if (firstOf(binder) == this) {
                NODES.setVolatile(binder, (Object) sibling);
            }
            for (Node each = firstOf(binder); each != null; each = each.sibling) {
                if (each.sibling == this) {
                    each.sibling = sibling;
                }
            }
        }
    }

    private static void onDry(WeakReference<Binder> binder) {
        if (binder.get() instanceof Expectant expectant) {
            expectant.onNoneWaiting();
        }
    }

    private static @Nullable Node firstOf(Binder binder) {
        return (Node) (Object) NODES.getVolatile(binder);
    }
}

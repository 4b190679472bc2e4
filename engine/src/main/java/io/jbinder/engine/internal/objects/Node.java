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

/** A local object that has left its process. It holds the object strongly only while some peer holds the node. */
public final class Node {
    private static final VarHandle SENT =
            Handles.field(Handles.inside(MethodHandles.lookup(), Binder.class), "sent", boolean.class);

    private static final VarHandle CONTEXT_LOADER =
            Handles.field(Handles.inside(MethodHandles.lookup(), Binder.class), "contextLoader", ClassLoader.class);

    /** Where the node's oneway calls wait. The layer that runs them provides it. */
    public interface Lane {
        interface Factory {
            Lane newLane(long nodeId, boolean system);
        }

        int size();
    }

    private final NodeKey key;
    private final long id;
    private final WeakReference<Binder> weak;
    private final int niceFloor;
    private final boolean system;
    private final boolean servesInPlace;
    private final Lane lane;
    private volatile @Nullable Binder strong;

    // Guarded by the table.
    final Map<Peer, Long> holders = new HashMap<>(2);
    final int identityHash;

    @Nullable
    Runnable cleanup;

    Node(NodeKey key, Binder binder, Lane.Factory lanes) {
        SENT.setVolatile(binder, true);
        this.key = key;
        this.id = key.id();
        this.weak = new WeakReference<>(binder);
        this.identityHash = System.identityHashCode(binder);
        this.niceFloor = binder.getMinSchedulerPriority();
        this.system = binder instanceof SystemObject;
        this.servesInPlace = Overrides.servesInPlace(binder.getClass());
        this.lane = lanes.newLane(key.id(), system);
    }

    /** That of the thread that made the object. A node keeps no copy, which could keep the object alive. */
    public static @Nullable ClassLoader contextLoaderOf(Binder binder) {
        return (ClassLoader) CONTEXT_LOADER.get(binder);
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
        strong = binder;
    }
}

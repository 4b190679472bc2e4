package io.jbinder.engine.internal.object;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.pool.SystemWork;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.engine.internal.receive.OnewayLane;
import io.jbinder.engine.internal.support.Handles;
import java.lang.invoke.VarHandle;
import java.lang.ref.Cleaner;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A local object that has left its process. It holds the object strongly only while some peer holds the node. */
public final class Node {
    private static final VarHandle SENT = Handles.field(Handles.inside(Binder.class), "sent", boolean.class);

    private final NodeKey key;
    private final long id;
    private final WeakReference<Binder> weak;
    private final int niceFloor;
    private final boolean system;
    private final boolean servesInPlace;
    private final OnewayLane lane;
    private volatile @Nullable Binder strong;

    // Guarded by the table.
    final Map<Peer, Long> holders = new HashMap<>(2);
    final int identityHash;
    Cleaner.@Nullable Cleanable cleanable;

    Node(NodeKey key, Binder binder) {
        SENT.setVolatile(binder, true);
        this.key = key;
        this.id = key.id();
        this.weak = new WeakReference<>(binder);
        this.identityHash = System.identityHashCode(binder);
        this.niceFloor = binder.getMinSchedulerPriority();
        this.system = binder instanceof SystemWork;
        this.servesInPlace = Overrides.servesInPlace(binder.getClass());
        this.lane = new OnewayLane(key.id(), system);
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

    public OnewayLane lane() {
        return lane;
    }

    void hold(@Nullable Binder binder) {
        strong = binder;
    }
}

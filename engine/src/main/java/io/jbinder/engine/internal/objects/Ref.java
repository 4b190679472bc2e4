package io.jbinder.engine.internal.objects;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.flow.Pin;
import io.jbinder.engine.internal.transport.Waits;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.platform.internal.jvm.Handles;
import io.jbinder.platform.internal.jvm.Headroom;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * A process's hold on another's node. Its proxy, each parcel that carries it, each call to it and each loan of it pin
 * it, and the owner is told when the last pin goes. So a release can never overtake a call.
 */
public final class Ref implements Pin {
    private static final VarHandle PINS = Handles.field(MethodHandles.lookup(), "pins", int.class);

    private final RefTable table;
    private final Peer owner;
    private final NodeKey key;
    private final int handle;
    private final CountDownLatch settled = new CountDownLatch(1);
    private volatile int pins = 1;
    private volatile boolean held;
    private volatile boolean gone;
    private @Nullable WeakReference<Face> proxy;

    // Guarded by the table.
    final @Nullable Peer introducer;
    long timesCounted;

    Ref(RefTable table, Peer owner, NodeKey key, int handle, @Nullable Peer introducer) {
        this.table = table;
        this.owner = owner;
        this.key = key;
        this.handle = handle;
        this.introducer = introducer;
    }

    public Peer owner() {
        return owner;
    }

    public NodeKey key() {
        return key;
    }

    public int handle() {
        return handle;
    }

    /** Whether the owner knows this process as a holder, so that it may name the node. */
    public boolean isHeld() {
        return held;
    }

    public boolean isGone() {
        return gone || owner.isDead();
    }

    /** False if the last pin has gone. */
    public boolean tryPin() {
        for (int count = pins; count > 0; count = pins) {
            if (PINS.compareAndSet(this, count, count + 1)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Ref pinAgain() {
        PINS.getAndAdd(this, 1);
        return this;
    }

    @Override
    public void unpin() {
        if ((int) PINS.getAndAdd(this, -1) == 1) {
            try {
                table.retire(this);
            } catch (RuntimeException | Error e) {
                // The owner would go on counting this process.
                owner.fail(e);
            }
        }
    }

    /** Waits until the owner is connected and has counted this process, which is when the object can be called. */
    public void awaitHeld(long deadline) throws RemoteException {
        if (owner.isConnected() && held) {
            return;
        }
        owner.awaitSettled(deadline);
        if (!Waits.await(settled, deadline)) {
            throw Waits.ended("the owner of an object that was passed on");
        }
        if (!owner.isConnected()) {
            throw owner.deadException();
        }
        if (!held) {
            throw new DeadObjectException("The object no longer exists in " + owner);
        }
    }

    /** Another pinned reference to the same object, for when this one may have no pin left. */
    public Ref claimAgain() {
        return table.claim(owner, key, null);
    }

    /** The one proxy of this object. The caller must have a pin. */
    public synchronized BinderProxy proxy() {
        Face current = livingProxy();
        if (current == null) {
            Headroom.checkToBegin();
            current = table.newFace(this);
            proxy = new WeakReference<>(current);
        }
        return current;
    }

    /** An entry for a parcel, with a pin of its own; null if the last pin has gone. */
    public @Nullable BinderObject carry() {
        BinderObject entry = new CarriedRef(this);
        return tryPin() ? entry : null;
    }

    RefTable table() {
        return table;
    }

    void markHeld() {
        held = true;
        settled.countDown();
    }

    void markGone() {
        gone = true;
        settled.countDown();
    }

    synchronized @Nullable Face livingProxy() {
        Face current = proxy == null ? null : proxy.get();
        return current == null || current.isReleased() ? null : current;
    }
}

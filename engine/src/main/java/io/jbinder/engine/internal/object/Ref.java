package io.jbinder.engine.internal.object;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.engine.internal.support.Deadlines;
import io.jbinder.engine.internal.support.Handles;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * A process's hold on another's node. Its proxy, each parcel that carries it, each call to it and each loan of it pin
 * it, and the owner is told when the last pin goes. So a release can never overtake a call.
 */
public final class Ref {
    private static final VarHandle PINS = Handles.field(MethodHandles.lookup(), "pins", int.class);

    private final Peer owner;
    private final NodeKey key;
    private final int handle;
    private final CountDownLatch settled = new CountDownLatch(1);
    private volatile int pins = 1;
    private volatile boolean held;
    private volatile boolean gone;
    private @Nullable WeakReference<Proxy> proxy;

    // Guarded by the table.
    final @Nullable Peer introducer;
    long timesCounted;

    Ref(Peer owner, NodeKey key, int handle, @Nullable Peer introducer) {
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

    /** For a caller that already has a pin. */
    public Ref pinAgain() {
        PINS.getAndAdd(this, 1);
        return this;
    }

    /** Call it with no lock held. */
    public void unpin() {
        if ((int) PINS.getAndAdd(this, -1) == 1) {
            owner.process().refs().retire(this);
        }
    }

    /** The connection for a call, once the owner has counted this process. */
    public Connection awaitConnection(long deadline) throws RemoteException {
        Connection connection = owner.connection();
        if (connection == null || !held) {
            owner.awaitSettled(deadline);
            Deadlines.await(settled, deadline, "the owner of an object that was passed on");
            connection = owner.connection();
            if (connection == null) {
                throw owner.deadException();
            }
            if (!held) {
                throw new DeadObjectException("The object no longer exists in " + owner);
            }
        }
        return connection;
    }

    /** The one proxy of this object. The caller must have a pin. */
    public synchronized BinderProxy proxy() {
        Proxy current = livingProxy();
        if (current == null) {
            current = new Proxy(pinAgain());
            proxy = new WeakReference<>(current);
        }
        return current;
    }

    void markHeld() {
        held = true;
        settled.countDown();
    }

    void markGone() {
        gone = true;
        settled.countDown();
    }

    synchronized @Nullable Proxy livingProxy() {
        Proxy current = proxy == null ? null : proxy.get();
        return current == null || current.isReleased() ? null : current;
    }
}

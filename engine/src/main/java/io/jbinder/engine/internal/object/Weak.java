package io.jbinder.engine.internal.object;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.WeakBinder;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.engine.internal.thread.BinderThread;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import org.jspecify.annotations.Nullable;

/** A weak reference is only the key: the owner keeps a node for as long as its object lives, and counts nothing. */
final class Weak implements WeakBinder {
    private final Peer owner;
    private final NodeKey key;

    Weak(Peer owner, NodeKey key) {
        this.owner = owner;
        this.key = key;
    }

    @Override
    public @Nullable BinderProxy promote() throws RemoteException {
        Ref ref = owner.process().refs().claim(owner, key, null);
        try {
            ref.awaitConnection(owner.process().deadlineFor(BinderThread.current()));
            return ref.proxy();
        } catch (DeadObjectException gone) {
            return null;
        } finally {
            ref.unpin();
        }
    }
}

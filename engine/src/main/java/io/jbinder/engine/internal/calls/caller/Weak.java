package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.WeakBinder;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Headroom;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A weak reference is only the key: the owner keeps a node for as long as its object lives, and counts nothing. */
final class Weak implements WeakBinder {
    private final Ref original;
    private final Duration callTimeout;

    /** It takes no pin. */
    Weak(Ref original, Duration callTimeout) {
        this.original = original;
        this.callTimeout = callTimeout;
    }

    @Override
    public @Nullable BinderProxy promote() throws RemoteException {
        Headroom.checkToBegin();
        Ref ref = original.claimAgain();
        try {
            ref.awaitHeld(BinderThread.current().deadlineWithin(callTimeout));
            return ref.proxy();
        } catch (DeadObjectException gone) {
            return null;
        } finally {
            ref.unpin();
        }
    }
}

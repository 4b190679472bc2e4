package io.jbinder.engine.internal.seam;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.objects.Relay;
import io.jbinder.parcel.RemoteException;

/** A {@link Relay}, for the gateway to extend. */
public abstract class RelayObject extends Binder implements Relay {
    /** Whether oneway calls to it have arrived and not finished. {@link #onNoneWaiting} follows when they have. */
    protected final boolean hasOneways() {
        return Node.hasOneways(this);
    }

    /** The engine has logged it, and the sender of a oneway call expects no answer. */
    @Override
    public final void onLost(RemoteException why) {}
}

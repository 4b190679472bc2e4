package io.jbinder.engine;

import io.jbinder.parcel.RemoteException;
import org.jspecify.annotations.Nullable;

/** A reference to an object in another process that does not keep it alive. Only the engine implements this. */
public interface WeakBinder {
    /**
     * The object's proxy, or null if its owner has collected the object or died. Unless this process still holds the
     * object, this waits for the owner's answer.
     */
    @Nullable
    BinderProxy promote() throws RemoteException;
}

package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.wire.InterfaceNames;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import org.jspecify.annotations.Nullable;

/** The way of a call that came from another host. Its metadata is in its request already. */
public final class RelayedCall {
    private RelayedCall() {}

    /** Whether it is a part of a future or a stream, whose receiver waits for it and takes an empty one for a loss. */
    public static boolean isAwaited(Parcel data, int code) {
        String descriptor = FailedCalls.interfaceOf(data, code);
        return "io.jbinder.IResult".equals(descriptor) || "io.jbinder.IStream".equals(descriptor);
    }

    public static void make(BinderProxy target, int code, int flags, Parcel data, @Nullable Parcel reply)
            throws RemoteException {
        ((Proxy) target).transact(code, data, reply, flags, InterfaceNames.NONE);
    }

    /**
     * A refusal in place of the failure, if the object's process had ended before this one could connect. The caller
     * on the other host has no way to know that, and goes on to a successor only when it is refused.
     */
    public static DeadObjectException refusalIfUnsent(BinderProxy target, DeadObjectException failure) {
        Ref ref = ((Proxy) target).ref();
        return !ref.isHeld() && ref.owner().hasEnded()
                ? new CallRefusedException("The call did not run: " + failure.getMessage())
                : failure;
    }
}

package io.jbinder.engine;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.flow.Patience;
import io.jbinder.parcel.RemoteException;

/**
 * Code that makes a oneway call, so that the call can be tried without waiting.
 *
 * <pre>{@code
 * boolean sent = OnewayCall.trySend(listener, each -> each.onPrice(cents));
 * }</pre>
 *
 * @param <T> the interface that is called, or {@code IBinder}
 */
@FunctionalInterface
public interface OnewayCall<T> {
    /** Makes the call. A two-way call in here waits, and fails, as it would anywhere. */
    void sendTo(T target) throws RemoteException;

    /**
     * Makes the call unless it would have to wait. It is accepted while the receiver has room, and beyond that while no
     * more than its {@link ProcessConfig#regionSize()} waits in this process.
     *
     * @return false if the call was not made, because its receiver is too far behind or is not connected yet
     */
    static <T> boolean trySend(T target, OnewayCall<? super T> call) throws RemoteException {
        try {
            BinderThread.current().sendWith(Patience.TRY, () -> {
                try {
                    call.sendTo(target);
                } catch (UncheckedRemoteException e) {
                    throw e.getCause();
                }
            });
            return true;
        } catch (CallTimeoutException e) {
            if (!BinderThread.current().onewayTimedOut()) {
                throw e;
            }
            return false;
        }
    }
}

package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.BinderProxy;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.parcel.internal.codec.ExceptionCodec;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Log;
import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The service's side of a method that returns a future: tells a {@link PendingResult} how it ended. */
public final class ResultSender<T extends @Nullable Object> implements BiConsumer<T, @Nullable Throwable> {
    private final IBinder callback;
    private final BiConsumer<Parcel, T> writeResult;

    /** A caller may pass anybody's object as its callback, and must not make us let go of that. */
    private final boolean releasesCallback;

    /** Call it while serving the request. */
    public ResultSender(IBinder callback, BiConsumer<Parcel, T> writeResult) {
        this.callback = callback;
        this.writeResult = writeResult;
        this.releasesCallback = callback instanceof CallbackHost proxy && proxy.belongsToCaller();
    }

    @Override
    public void accept(T result, @Nullable Throwable failure) {
        // An interrupt that is meant for the completing thread must not cost the caller its result.
        boolean interrupted = Thread.interrupted();
        try {
            Throwable unsent = failure != null ? failure : sendResult(result);
            if (unsent != null) {
                sendFailure(
                        unsent instanceof CompletionException && unsent.getCause() != null
                                ? unsent.getCause()
                                : unsent);
            }
        } finally {
            if (releasesCallback) {
                ((BinderProxy) callback).release();
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Returns what went wrong, if anything: a result may be too large, for one. */
    private @Nullable Throwable sendResult(T result) {
        try {
            send(PendingResult.REPLY, parcel -> {
                parcel.writeNoException();
                writeResult.accept(parcel, result);
            });
            return null;
        } catch (RemoteException | RuntimeException | Error e) {
            return e;
        }
    }

    private void sendFailure(Throwable failure) {
        try {
            try {
                if (failure instanceof Exception exception && ExceptionCodec.isSupported(exception)) {
                    send(PendingResult.REPLY, parcel -> parcel.writeException(exception));
                } else {
                    sendText(failure.toString());
                }
            } catch (TransactionTooLargeException longMessage) {
                sendText(Printable.of(failure.toString()));
            }
        } catch (RemoteException e) {
            if (!(e instanceof DeadObjectException)) {
                Log.warn("Cannot tell the caller how its future ended", e);
            }
        }
    }

    private void sendText(String failure) throws RemoteException {
        send(PendingResult.FAILURE, parcel -> parcel.writeString(failure));
    }

    private void send(int code, Consumer<Parcel> write) throws RemoteException {
        try (Parcel parcel = Parcel.obtain(callback)) {
            parcel.writeInterfaceToken(PendingResult.DESCRIPTOR);
            write.accept(parcel);
            callback.transact(code, parcel, null, IBinder.FLAG_ONEWAY);
        }
    }
}

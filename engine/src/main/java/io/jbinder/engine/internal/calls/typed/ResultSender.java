package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.flow.Patience;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.parcel.internal.codec.ExceptionCodec;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.platform.internal.jvm.Threads;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The service's side of a method that returns a future: tells a {@link PendingResult} how it ended. It never waits. */
public final class ResultSender<T extends @Nullable Object> implements BiConsumer<T, @Nullable Throwable> {
    private final IBinder callback;
    private final BiConsumer<Parcel, T> writeResult;

    /** A caller may pass anybody's object as its callback, and must not make us let go of that or wait for it. */
    private final @Nullable CallbackHost owed;

    /** Call it while serving the request. */
    public ResultSender(IBinder callback, BiConsumer<Parcel, T> writeResult) {
        this.callback = callback;
        this.writeResult = writeResult;
        this.owed = callback instanceof CallbackHost proxy && proxy.belongsToCaller() ? proxy : null;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It reports its own failures.
    public void sendWhenDone(CompletionStage<T> result) {
        // A request that was relayed brings a stranger's callback, and the completing thread must not wait for that.
        if (callback instanceof CallbackHost proxy && !proxy.awaitSettled()) {
            throw new IllegalStateException("The service could not connect to the process that waits for the result");
        }
        countOwed(1);
        try {
            result.whenComplete(this);
        } catch (RuntimeException | Error e) {
            countOwed(-1);
            throw e;
        }
    }

    @Override
    public void accept(T result, @Nullable Throwable failure) {
        try {
            tell(result, failure, false);
        } catch (StackOverflowError e) {
            // Nothing was sent. Either this thread is at the end of its stack, or the result is too deep for any.
            new Chore(() -> Threads.startDaemon("binder:future", () -> tell(result, failure, true))).runAfter(0);
        }
    }

    private void tell(T result, @Nullable Throwable failure, boolean lastTry) {
        // An interrupt that is meant for the completing thread must not cost the caller its result.
        boolean interrupted = Thread.interrupted();
        try {
            Throwable unsent = failure != null ? failure : sendResult(result, lastTry);
            if (unsent != null) {
                sendFailure(
                        unsent instanceof CompletionException && unsent.getCause() != null
                                ? unsent.getCause()
                                : unsent);
            }
        } catch (RuntimeException | Error e) {
            if (e instanceof StackOverflowError && !lastTry) {
                throw e;
            }
            if (owed != null) {
                owed.fail(e);
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
        finish();
    }

    private void finish() {
        countOwed(-1);
        try {
            if (owed != null) {
                owed.release();
            }
        } catch (VirtualMachineError e) {
            // The collector releases it.
        }
    }

    private void countOwed(int delta) {
        if (owed != null) {
            owed.countResultsOwed(delta);
        }
    }

    /** Returns what went wrong, if anything: a result may be too large, for one. */
    private @Nullable Throwable sendResult(T result, boolean lastTry) {
        try {
            send(PendingResult.REPLY, Patience.RESULT, parcel -> {
                parcel.writeNoException();
                writeResult.accept(parcel, result);
            });
            return null;
        } catch (RemoteException | RuntimeException | Error e) {
            if (e instanceof StackOverflowError overflow && !lastTry) {
                throw overflow;
            }
            return e;
        }
    }

    private void sendFailure(Throwable failure) {
        try {
            try {
                if (failure instanceof Exception exception && ExceptionCodec.isSupported(exception)) {
                    send(PendingResult.REPLY, Patience.RESULT, parcel -> parcel.writeException(exception));
                } else {
                    sendText(Patience.RESULT, failure.toString());
                }
            } catch (TransactionTooLargeException | CallTimeoutException noRoom) {
                sendText(Patience.LAST_WORD, Printable.of(failure.toString()));
            }
        } catch (RemoteException e) {
            if (owed != null && !(e instanceof DeadObjectException)) {
                owed.fail(e);
            }
        }
    }

    private void sendText(Patience patience, String failure) throws RemoteException {
        send(PendingResult.FAILURE, patience, parcel -> parcel.writeString(failure));
    }

    private void send(int code, Patience patience, Consumer<Parcel> write) throws RemoteException {
        try (Parcel parcel = Parcel.obtain(callback)) {
            parcel.writeInterfaceToken(PendingResult.DESCRIPTOR);
            write.accept(parcel);
            BinderThread.current().sendWith(patience, () -> callback.transact(code, parcel, null, IBinder.FLAG_ONEWAY));
        }
    }
}

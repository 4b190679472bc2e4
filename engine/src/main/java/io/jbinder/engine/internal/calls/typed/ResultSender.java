package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.Binder;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.flow.Patience;
import io.jbinder.engine.internal.objects.Face;
import io.jbinder.engine.internal.objects.SystemObject;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Threads;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The service's side of a method that returns a future: tells a {@link PendingResult} how it ended, or cancels it if
 * that caller gives up or dies first. It never waits.
 */
public final class ResultSender<T extends @Nullable Object>
        implements BiConsumer<T, @Nullable Throwable>, IBinder.DeathRecipient, SystemObject {
    /** Null if the stub was generated before it named itself. */
    private final @Nullable Binder stub;

    private final int code;
    private final IBinder callback;
    private final BiConsumer<Parcel, T> writeResult;
    private final @Nullable ClassLoader contextLoader = Thread.currentThread().getContextClassLoader();

    /** A caller may pass anybody's object as its callback, and must not make us let go of that or wait for it. */
    private final @Nullable CallbackHost owed;

    // Guarded by this.
    private boolean answering;
    private boolean givenUp;
    /** Set while it is among the {@link OwedResults}. */
    private @Nullable CompletionStage<T> watched;

    private boolean linked;
    private @Nullable Alarm afterDeath;

    /** Call it while serving the request. */
    public ResultSender(@Nullable Binder stub, int code, IBinder callback, BiConsumer<Parcel, T> writeResult) {
        this.stub = stub;
        this.code = code;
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
        Frame request = BinderThread.current().served();
        // A call within this process has no frame of its own.
        if (request != null && callback instanceof CallbackHost) {
            request.endsWith(result);
        }
        countOwed(1);
        try {
            result.whenComplete(this);
        } catch (RuntimeException | Error e) {
            countOwed(-1);
            throw e;
        }
        // Looked at after the entry is made: a cancellation that misses the entry has released the callback.
        if (watch(result) && isCallerGone()) {
            cancel();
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

    /** This runs on the library's own thread, which is no place for the code that waits for the future. */
    @Override
    public synchronized void binderDied() {
        if (watched != null) {
            afterDeath = Alarm.set(Deadlines.after(Duration.ZERO), contextLoader, this::cancel);
        }
    }

    /** Lets go of the caller, and cancels the future unless another caller waits for it. */
    void cancel() {
        if (forget() instanceof Future<?> future) {
            try {
                future.cancel(true);
            } catch (UnsupportedOperationException minimalStage) {
                // It runs to its end, and the result is dropped.
            }
        }
    }

    /** Lets go of the caller. Returns the future if this was the last caller to wait for it. */
    @Nullable
    CompletionStage<T> forget() {
        synchronized (this) {
            if (answering || givenUp) {
                return null;
            }
            givenUp = true;
        }
        return finish();
    }

    /** False if the future has ended already. */
    private synchronized boolean watch(CompletionStage<T> result) {
        if (answering) {
            return false;
        }
        watched = result;
        OwedResults.add(callback, this, result);
        try {
            callback.linkToDeath(this, 0);
            linked = true;
        } catch (RemoteException deadOrReleased) {
            // The look that follows sees either.
        }
        return true;
    }

    private synchronized boolean beginAnswer() {
        answering = !givenUp;
        return answering;
    }

    private boolean isCallerGone() {
        return callback instanceof Face proxy
                && (proxy.isReleased() || proxy.ref().isGone());
    }

    private void tell(T result, @Nullable Throwable failure, boolean lastTry) {
        if (!beginAnswer()) {
            return;
        }
        try {
            if (failure == null) {
                sendResult(result, lastTry);
            } else {
                sendFailure(
                        failure instanceof CompletionException && failure.getCause() != null
                                ? failure.getCause()
                                : failure);
            }
        } catch (RemoteException | RuntimeException | Error e) {
            if (e instanceof StackOverflowError overflow && !lastTry) {
                throw overflow;
            }
            if (owed != null && !(e instanceof DeadObjectException) && !isCallerGone()) {
                owed.fail(e);
            }
        }
        finish();
    }

    private @Nullable CompletionStage<T> finish() {
        countOwed(-1);
        CompletionStage<T> unwanted = null;
        try {
            unwanted = unwatch();
            if (owed != null) {
                owed.release();
            }
        } catch (VirtualMachineError e) {
            // The collector releases it, or the end of the process.
        }
        return unwanted;
    }

    private synchronized @Nullable CompletionStage<T> unwatch() {
        CompletionStage<T> future = watched;
        watched = null;
        boolean last = future != null && OwedResults.remove(callback, this, future);
        if (afterDeath != null) {
            afterDeath.cancel();
        }
        if (linked) {
            linked = false;
            callback.unlinkToDeath(this, 0);
        }
        return last ? future : null;
    }

    private void countOwed(int delta) {
        if (owed != null) {
            owed.countResultsOwed(delta);
        }
    }

    private void sendResult(T result, boolean lastTry) throws RemoteException {
        try {
            ResultCalls.sendReply(callback, parcel -> {
                parcel.writeNoException();
                writeResult.accept(parcel, result);
            });
        } catch (TransactionTooLargeException unsent) {
            sendLastWord(ResultCalls.TOO_LARGE, unsent);
        } catch (RemoteException unsent) {
            sendLastWord(ResultCalls.FAILURE, unsent);
        } catch (RuntimeException | Error unwritable) {
            if (unwritable instanceof StackOverflowError && !lastTry) {
                throw unwritable;
            }
            sendFailure(unwritable);
        }
    }

    private void sendFailure(Throwable thrown) throws RemoteException {
        ServiceFailure failure = stub == null
                ? ServiceFailure.of(thrown, "a future", callback)
                : ServiceFailure.ofMethod(thrown, stub, code, ServiceFailure.ownerOf(callback));
        failure.log();
        try {
            if (failure.hasHeader()) {
                ResultCalls.sendReply(callback, failure::writeTo);
            } else {
                ResultCalls.send(callback, ResultCalls.FAILURE, Patience.RESULT, failure::writeTextTo);
            }
        } catch (TransactionTooLargeException | CallTimeoutException noRoom) {
            sendLastWord(ResultCalls.FAILURE, thrown);
        }
    }

    private void sendLastWord(int kind, Throwable failure) throws RemoteException {
        String text = Printable.of(failure.toString());
        ResultCalls.send(callback, kind, Patience.LAST_WORD, parcel -> parcel.writeString(text));
    }
}

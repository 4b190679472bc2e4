package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.transport.Waits;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Threads;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The objects that are one service, each in its time: it knows the present one, and waits for the next. */
public final class Succession {
    /** Called by one thread at a time. */
    public interface Search {
        /** Waits for the service's object until the thread's deadline, and gives null if that wait has ended. */
        @Nullable
        IBinder find() throws RemoteException;
    }

    /** A search finds an object that has gone only for a moment, until the news has spread. */
    private static final long PAUSE_MS = 5;

    private final String service;
    private final Search search;
    private final Duration callTimeout;
    private final Duration patience;
    private final BooleanSupplier closed;
    private final ReentrantLock searching = new ReentrantLock();
    private final AtomicBoolean searchesInBackground = new AtomicBoolean();
    private volatile @Nullable IBinder present;
    private volatile @Nullable IBinder refusing;

    /**
     * @param service what messages call it
     * @param patience how long a call waits if it has neither a deadline nor a timeout
     * @param closed whether the calling process has closed
     */
    public Succession(String service, Search search, Duration callTimeout, Duration patience, BooleanSupplier closed) {
        this.service = service;
        this.search = search;
        this.callTimeout = callTimeout;
        this.patience = patience;
        this.closed = closed;
    }

    /** The object that was found last, which may have gone since. */
    @Nullable
    IBinder last() {
        return present;
    }

    /** An object that is not known to have gone. If this throws, nothing has been sent. */
    IBinder await(boolean forOneway) throws RemoteException {
        IBinder known = present;
        if (known != null && isInOffice(known)) {
            return known;
        }
        BinderThread thread = BinderThread.current();
        try {
            checkOpen();
            if (forOneway && !thread.patience().mayWait()) {
                searchInBackground();
                throw new CallTimeoutException("The call did not run: " + service + " is not connected yet");
            }
            return awaitSuccessor(thread, forOneway);
        } catch (CallTimeoutException e) {
            thread.noteTimeout(forOneway);
            throw e;
        }
    }

    /** Its process is shutting down, and will refuse every later call too. */
    void onRefusal(IBinder target) {
        refusing = target;
    }

    boolean isClosed() {
        return closed.getAsBoolean();
    }

    @Override
    public String toString() {
        return service;
    }

    private boolean isInOffice(IBinder object) {
        return object instanceof Proxy proxy ? !proxy.equals(refusing) && !hasGone(proxy) : !isClosed();
    }

    static boolean hasGone(Proxy proxy) {
        return proxy.isReleased() || proxy.ref().isGone();
    }

    private IBinder awaitSuccessor(BinderThread thread, boolean forOneway) throws RemoteException {
        long given = forOneway ? thread.onewayDeadlineWithin(callTimeout) : thread.deadlineWithin(callTimeout);
        long deadline = given != Deadlines.NONE ? given : Deadlines.after(patience);
        boolean inherits = thread.deadline() != thread.ownDeadline();
        IBinder found = forOneway && inherits ? searchOnAnotherThread(deadline) : searchInTurn(deadline);
        if (found != null) {
            return found;
        }
        if (given != Deadlines.NONE || Thread.currentThread().isInterrupted()) {
            throw Waits.ended(service + "; the call did not run");
        }
        throw new CallTimeoutException("The call did not run: it waited " + patience.toMillis()
                + " ms (jbinder.serviceWaitMs) for " + service);
    }

    private @Nullable IBinder searchInTurn(long deadline) throws RemoteException {
        try {
            if (!searching.tryLock(Deadlines.nanosLeft(deadline), TimeUnit.NANOSECONDS)) {
                return null;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        }
        BinderThread thread = BinderThread.current();
        long enclosing = thread.ownDeadline();
        try {
            thread.setOwnDeadline(deadline);
            return searchUntil(deadline);
        } finally {
            thread.setOwnDeadline(enclosing);
            searching.unlock();
        }
    }

    /** A handler's oneway call does not inherit its caller's deadline, but the two-way calls of a search would. */
    private @Nullable IBinder searchOnAnotherThread(long deadline) throws RemoteException {
        FutureTask<@Nullable IBinder> task = new FutureTask<>(() -> searchInTurn(deadline));
        Threads.startDaemon("binder:search", task);
        try {
            return task.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RemoteException failure) {
                throw failure;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e.getCause());
        }
    }

    private @Nullable IBinder searchUntil(long deadline) throws RemoteException {
        IBinder known = present;
        if (known != null && isInOffice(known)) {
            return known;
        }
        while (!Deadlines.isOver(deadline)) {
            checkOpen();
            IBinder found = search.find();
            if (found != null && isReachable(found, deadline)) {
                present = found;
                return found;
            }
            Deadlines.park(this, Deadlines.earlier(deadline, Deadlines.after(Duration.ofMillis(PAUSE_MS))));
        }
        return null;
    }

    /** Connects now, so that a call need not wonder whether it was sent to an object that had died unnoticed. */
    private boolean isReachable(IBinder found, long deadline) {
        try {
            if (found instanceof Proxy proxy) {
                proxy.ref().awaitHeld(deadline);
            }
            return isInOffice(found);
        } catch (RemoteException goneOrSilent) {
            return false;
        }
    }

    private void searchInBackground() {
        if (searchesInBackground.compareAndSet(false, true)) {
            Threads.startDaemon("binder:search", () -> {
                try {
                    searchInTurn(Deadlines.after(patience));
                } catch (RemoteException | RuntimeException notFound) {
                    // The next call that may wait meets the same, and reports it.
                } finally {
                    searchesInBackground.set(false);
                }
            });
        }
    }

    private void checkOpen() throws DeadObjectException {
        if (isClosed()) {
            throw new DeadObjectException("Cannot call " + service + ": the calling process is closed");
        }
    }
}

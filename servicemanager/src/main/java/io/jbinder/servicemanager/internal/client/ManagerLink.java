package io.jbinder.servicemanager.internal.client;

import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Headroom;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.support.Lane;
import io.jbinder.servicemanager.internal.support.Timeouts;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A process's connection to whichever manager is alive. Safe for any thread. */
public final class ManagerLink {
    /** A request that may be made again to a successor. */
    public interface Request<T> {
        T to(IServiceManager manager) throws RemoteException;
    }

    /** A request with no result. */
    public interface Change {
        void at(IServiceManager manager) throws RemoteException;
    }

    private static final long FIRST_PAUSE_MS = 5;
    private static final long LONGEST_PAUSE_MS = 250;

    private final ProcessSeam process;
    private final Request<IServiceManager> greeting;
    private final Change restoration;
    private final Duration patience = Timeouts.managerWait();
    private final Lane reconnector;
    private final AtomicReference<@Nullable IServiceManager> current = new AtomicReference<>();

    /** Held while this process's entries change or are restored, so that its record and the manager's agree. */
    private final ReentrantLock changing = new ReentrantLock();

    private volatile @Nullable IServiceManager hosted;

    /** Starts a manager in this process. Null unless the process is to do that when the world has none. */
    private volatile @Nullable Supplier<IServiceManager> standIn;

    /** Nobody else would register this process's services again, so a full heap must only delay it. */
    private final Chore reconnection = new Chore(this::reconnectSoon);

    private volatile long reconnectPauseMs;

    ManagerLink(ProcessSeam process, Request<IServiceManager> greeting, Change restoration) {
        this.process = process;
        this.greeting = greeting;
        this.restoration = restoration;
        this.reconnector = Lane.of(process, "reconnect");
    }

    /** From now on the manager is this object of the process's own. */
    void useHosted(IServiceManager manager) {
        hosted = manager;
        current.set(null);
        ask(connected -> connected);
    }

    /** From now on, or with null no longer, this process starts a manager whenever it finds none. */
    void standBy(@Nullable Supplier<IServiceManager> starter) {
        standIn = starter;
    }

    /** The manager, if one is connected now. */
    @Nullable
    IServiceManager peek() {
        return current.get();
    }

    /** Makes the request, and waits a while for a manager if there is none. Failures are unchecked. */
    public <T> T ask(Request<T> request) {
        long giveUp = Deadlines.NONE;
        DeadObjectException lastAbsence = null;
        for (long pauseMs = FIRST_PAUSE_MS; ; pauseMs = longer(pauseMs)) {
            process.checkOpen();
            try {
                return attempt(request);
            } catch (DeadObjectException absent) {
                lastAbsence = absent;
                if (giveUp == Deadlines.NONE) {
                    giveUp = Deadlines.earlier(ProcessSeam.threadDeadline(), Deadlines.after(patience));
                }
                if (Deadlines.isOver(giveUp)) {
                    throw new NoManagerException(absent);
                }
                Deadlines.park(this, Deadlines.earlier(giveUp, Deadlines.after(Duration.ofMillis(pauseMs))));
            } catch (RemoteException e) {
                String before = lastAbsence == null ? "" : ". Before that: " + lastAbsence.getMessage();
                throw new IllegalStateException("The service manager did not answer: " + e.getMessage() + before, e);
            }
        }
    }

    /** As {@link #ask}, for a request that also changes what is to be restored. */
    void change(Change change) {
        ask(manager -> {
            lock();
            try {
                change.at(manager);
                return manager;
            } finally {
                changing.unlock();
            }
        });
    }

    private <T> T attempt(Request<T> request) throws RemoteException {
        IServiceManager manager = current.get();
        if (manager == null) {
            manager = connect();
        }
        try {
            return request.to(manager);
        } catch (DeadObjectException e) {
            onLost(manager);
            throw e;
        }
    }

    private IServiceManager connect() throws RemoteException {
        lock();
        try {
            IServiceManager manager = current.get();
            if (manager == null) {
                manager = greeting.to(findOrBecome());
                restoration.at(manager);
                // Not set(): the first compare-and-set takes memory, and must not be the one in onLost.
                current.compareAndSet(null, manager);
                try {
                    manager.asBinder().linkToDeath(new Loss(manager), 0);
                } catch (RemoteException | RuntimeException | Error e) {
                    onLost(manager);
                    throw e;
                }
            }
            return manager;
        } finally {
            changing.unlock();
        }
    }

    private IServiceManager findOrBecome() throws RemoteException {
        IServiceManager own = hosted;
        if (own != null) {
            return own;
        }
        try {
            return IServiceManager.Stub.asInterface(process.facade().getContextObject());
        } catch (DeadObjectException absent) {
            Supplier<IServiceManager> starter = standIn;
            if (starter == null) {
                throw absent;
            }
            try {
                own = starter.get();
            } catch (IllegalStateException anotherWasQuicker) {
                throw absent;
            } catch (SecurityException | UncheckedIOException barred) {
                throw new DeadObjectException(
                        absent.getMessage() + ". This process cannot take its place: " + barred.getMessage());
            }
            hosted = own;
            return own;
        }
    }

    private void onLost(IServiceManager manager) {
        if (current.compareAndSet(manager, null)) {
            reconnectPauseMs = 0;
            reconnection.run();
        }
    }

    private void reconnectSoon() {
        reconnector.after(Duration.ofMillis(reconnectPauseMs), this::reconnect);
    }

    private void reconnect() {
        try {
            connect();
        } catch (RemoteException | RuntimeException | VirtualMachineError notYet) {
            reconnectPauseMs = Math.max(FIRST_PAUSE_MS, longer(reconnectPauseMs));
            reconnection.run();
        }
    }

    /** The holder may be waiting for a stopped manager, which must not cost this thread its deadline. */
    private void lock() throws RemoteException {
        Headroom.checkToBegin();
        long waitNs = Deadlines.nanosLeft(process.callDeadline());
        try {
            if (changing.tryLock(waitNs, TimeUnit.NANOSECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw ProcessSeam.waitEnded("the service manager");
    }

    private static long longer(long pauseMs) {
        return Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
    }

    private final class Loss implements IBinder.DeathRecipient, SystemWork {
        private final IServiceManager manager;

        Loss(IServiceManager manager) {
            this.manager = manager;
        }

        @Override
        public void binderDied() {
            onLost(manager);
        }
    }
}

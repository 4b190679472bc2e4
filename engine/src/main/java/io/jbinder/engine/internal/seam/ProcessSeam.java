package io.jbinder.engine.internal.seam;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.internal.calls.caller.LastingBinder;
import io.jbinder.engine.internal.calls.caller.Succession;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.transport.Waits;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import java.time.Duration;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A process, from the inside. */
public final class ProcessSeam {
    /** Told of each call that a process has served, on the thread that served it. It must be quick. */
    public interface Observer {
        void onServed(Party caller, Binder target, int code, int flags, int size, long durationNs);
    }

    /** Finds the object that is a service now. One thread at a time calls it. */
    public interface Search {
        /** Waits until the thread's deadline, and gives null if that wait has ended or the process has closed. */
        @Nullable
        IBinder find() throws RemoteException;
    }

    private final LocalProcess process;

    private ProcessSeam(LocalProcess process) {
        this.process = process;
    }

    public static ProcessSeam of(BinderProcess facade) {
        return new ProcessSeam(LocalProcess.of(facade));
    }

    /** The calling thread's {@link Deadline}, as {@link Deadlines} has them. */
    public static long threadDeadline() {
        return BinderThread.current().deadline();
    }

    /** The exception for a wait that an interrupt or a deadline has ended. */
    public static RemoteException waitEnded(String waitingFor) {
        return Waits.ended(waitingFor);
    }

    /** The object that a {@link #lasting} binder stands for now, and any other binder itself. */
    public static IBinder present(IBinder binder) throws RemoteException {
        return binder instanceof LastingBinder lasting ? lasting.present() : binder;
    }

    /**
     * A binder that stands for what the search finds, and searches again when that has gone.
     *
     * @param service what messages call it
     * @param patience how long a call with no deadline waits for it
     */
    public IBinder lasting(String service, Duration patience, Search search) {
        return new LastingBinder(
                new Succession(service, search::find, process.config().callTimeout(), patience, process::isClosed));
    }

    public BinderProcess facade() {
        return process.facade();
    }

    /** Random, and never used again; unlike a pid. */
    public long id() {
        return process.id();
    }

    /** The deadline of a call that the calling thread starts now. */
    public long callDeadline() {
        return process.deadline();
    }

    /** Whoever called the handler that this thread runs for the process; null if it runs none. */
    public @Nullable Party caller() {
        Peer peer = process.caller();
        return peer == null ? null : new Party(peer);
    }

    /** The processes that hold the object now. */
    public List<Party> holdersOf(Binder object) {
        return process.holdersOf(object).stream().map(Party::new).toList();
    }

    public void observe(Observer observer) {
        process.setTracer((caller, target, call, durationNs) ->
                observer.onServed(new Party(caller), target, call.code, call.flags, call.size, durationNs));
    }

    public void stopObserving() {
        process.setTracer(null);
    }

    /** The process's one object of a class, which is made on first use and goes with the process. */
    public <T> T attachment(Class<T> type, Supplier<T> maker) {
        return process.attachment(type, maker);
    }

    /** Runs the action once the process has closed, which may be now. It must not wait. */
    public void whenClosed(Runnable action) {
        process.whenClosed(action);
    }

    /** Runs the action at the start of a shutdown, with its deadline, while calls are still taken. */
    public void beforeShutdown(LongConsumer action) {
        process.beforeShutdown(action);
    }

    /**
     * Null unless the object is known to be dead. Otherwise why it cannot be reached, which is empty if its process has
     * simply ended. It may wait a moment for an owner that has died before.
     */
    public @Nullable String causeOfDeath(IBinder object) {
        Peer owner = process.deadOwnerOf(object);
        return owner == null ? null : owner.obstacle();
    }

    public boolean isClosed() {
        return process.isClosed();
    }

    public void checkOpen() {
        process.checkOpen();
    }
}

package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.objects.Expectant;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.platform.internal.jvm.Reaper;
import io.jbinder.platform.internal.jvm.Threads;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The caller's side of a method that returns a future: the callback that gets one oneway call with the outcome. */
public final class PendingResult<T extends @Nullable Object> extends Binder
        implements IBinder.DeathRecipient, Expectant {
    static final String DESCRIPTOR = "io.jbinder.IResult";

    /** After the token, the parcel is like any reply. An empty one stands for a result that could not be sent. */
    static final int REPLY = FIRST_CALL_TRANSACTION;

    /** After the token, a string describes a failure which no exception header can carry. */
    static final int FAILURE = FIRST_CALL_TRANSACTION + 1;

    /** Also keeps each proxy, and so its death link, from the collector. A set is touched only inside compute. */
    private static final Map<BinderProxy, Set<PendingResult<?>>> WAITING = new ConcurrentHashMap<>();

    private final CompletableFuture<T> future = new CompletableFuture<>();
    private final IBinder remote;
    private final Function<Parcel, T> readResult;
    /** To fail a future takes memory, and a full heap must only delay that. */
    private final Chore failing = new Chore(this::failNow);
    /** Null if the service has died. */
    private volatile @Nullable Throwable failure;

    private volatile boolean died;

    public PendingResult(IBinder remote, Function<Parcel, T> readResult) {
        this.remote = remote;
        this.readResult = readResult;
    }

    /** Fails the futures of a proxy whose death would from now on go unnoticed. */
    public static void abandon(BinderProxy proxy, String why) {
        Set<PendingResult<?>> waiting = WAITING.remove(proxy);
        if (waiting != null) {
            waiting.forEach(each -> each.onLost(new DeadObjectException(why)));
        }
    }

    /** Fails the futures of a process that has closed. */
    public static void abandonAll(BinderProcess process) {
        for (BinderProxy proxy : List.copyOf(WAITING.keySet())) {
            if (proxy.process().equals(process)) {
                abandon(proxy, "The calling process closed before the result came");
            }
        }
    }

    public CompletableFuture<T> request(int code, String method, Consumer<Parcel> writeRequest) {
        try (Parcel data = Parcel.obtain(remote);
                Parcel reply = Parcel.obtain()) {
            writeRequest.accept(data);
            data.writeStrongBinder(this);
            if (remote instanceof CallbackHost proxy) {
                watch(proxy);
            }
            if (!remote.transact(code, data, reply, 0)) {
                throw new RemoteException("Method " + method + " is unimplemented.");
            }
            reply.readException();
        } catch (RemoteException | RuntimeException e) {
            future.completeExceptionally(e);
        } catch (Error e) {
            future.completeExceptionally(e);
            throw e;
        }
        return future;
    }

    @Override
    protected boolean onTransact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
        if (code != REPLY && code != FAILURE) {
            return super.onTransact(code, data, reply, flags);
        }
        try {
            if (data.dataSize() == 0) {
                throw new RemoteException("The service could not send the result; its log says why");
            }
            data.enforceInterface(DESCRIPTOR);
            if (code == FAILURE) {
                throw new RemoteException(data.readString());
            }
            data.readException();
            future.complete(readResult.apply(data));
        } catch (RemoteException | RuntimeException | Error e) {
            failure = e;
            failing.run();
        }
        return true;
    }

    @Override
    public void onLost(RemoteException why) {
        failure = why;
        failing.run();
    }

    @Override
    public void binderDied() {
        died = true;
        // A notice passes the calls that wait, and the result may be among them.
        if (!Node.hasOneways(this)) {
            failing.run();
        }
    }

    @Override
    public void onNoneWaiting() {
        if (died && !future.isDone()) {
            failing.run();
        }
    }

    private void failNow() {
        if (Reaper.isCurrent()) {
            Threads.startDaemon("binder:future", failing::run);
            return;
        }
        Throwable why = failure;
        future.completeExceptionally(
                why != null ? why : new DeadObjectException("The service died before it sent the result"));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The stage only tidies up.
    private void watch(CallbackHost proxy) throws RemoteException {
        proxy.ensureCallbacksRun();
        proxy.linkToDeath(this, 0);
        WAITING.compute(proxy, (key, known) -> {
            Set<PendingResult<?>> waiting = known == null ? new HashSet<>() : known;
            waiting.add(this);
            return waiting;
        });
        future.whenComplete((result, failure) -> {
            WAITING.computeIfPresent(
                    proxy, (key, waiting) -> waiting.remove(this) && waiting.isEmpty() ? null : waiting);
            proxy.unlinkToDeath(this, 0);
        });
    }
}

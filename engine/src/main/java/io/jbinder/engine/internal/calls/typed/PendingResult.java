package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallInterruptedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.DeclaredException;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.objects.Expectant;
import io.jbinder.engine.internal.objects.MethodNames;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.platform.internal.jvm.Deadlines;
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

/**
 * The caller's side of a method that returns a future: the callback that gets the {@link ResultCalls} with the outcome.
 * If the future ends in any other way, the service is told.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The stages only tidy up.
public final class PendingResult<T extends @Nullable Object> extends Binder
        implements IBinder.DeathRecipient, Expectant {
    /** The method that is called. Code that was generated before interfaces were named gives no descriptor. */
    public record Method(@Nullable String descriptor, String name, int code, List<DeclaredException> declared) {
        private String in(String message) {
            return message + " (in " + (descriptor == null ? "" : descriptor + ".") + name + ")";
        }
    }

    /** Also keeps each proxy, and so its death link, from the collector. A set is touched only inside compute. */
    private static final Map<BinderProxy, Set<PendingResult<?>>> WAITING = new ConcurrentHashMap<>();

    static {
        MethodNames.register(ResultCalls.DESCRIPTOR, ResultCalls.NAMES);
    }

    private final CompletableFuture<T> future = new CompletableFuture<>();
    private final IBinder remote;
    private final Method method;
    private final Function<Parcel, T> readResult;
    private final ResultParts parts = new ResultParts();
    /** To fail a future takes memory, and a full heap must only delay that. */
    private final Chore failing = new Chore(this::failNow);
    /** Null if the service has died, or the deadline has passed. */
    private volatile @Nullable Throwable failure;

    private volatile boolean died;
    /** Whether the service may have a future for this one. */
    private volatile boolean served;

    public PendingResult(IBinder remote, Method method, Function<Parcel, T> readResult) {
        super(ResultCalls.DESCRIPTOR);
        this.remote = remote;
        this.method = method;
        this.readResult = readResult;
    }

    /** Fails the futures of a proxy that is released. While it can still make calls, their service is told. */
    public static void abandon(BinderProxy proxy) {
        abandon(proxy, "The proxy was released before the result came");
    }

    /** Fails the futures that a process which has closed waits for, and forgets those that it owes. */
    public static void abandonAll(BinderProcess process) {
        for (BinderProxy proxy : List.copyOf(WAITING.keySet())) {
            if (proxy.process().equals(process)) {
                abandon(proxy, "The calling process closed before the result came");
            }
        }
        OwedResults.forgetAll(process);
    }

    /** If the request fails, the future has failed with that very exception when this returns. */
    public CompletableFuture<T> request(Consumer<Parcel> writeRequest) {
        try {
            long deadline = remote instanceof CallbackHost proxy
                    ? proxy.callDeadline()
                    : BinderThread.current().deadline();
            future.whenComplete((result, thrown) -> tidyUp());
            send(writeRequest);
            if (!future.isDone()) {
                watch(deadline);
            }
        } catch (RemoteException | RuntimeException e) {
            // A handler that has begun goes on after its caller has stopped waiting.
            served = e instanceof CallTimeoutException || e instanceof CallInterruptedException;
            future.completeExceptionally(asDeclared(e));
        } catch (Error e) {
            future.completeExceptionally(e);
            throw e;
        }
        return future;
    }

    @Override
    protected boolean onTransact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
        if (code < ResultCalls.REPLY || code > ResultCalls.TOO_LARGE) {
            return super.onTransact(code, data, reply, flags);
        }
        served = false;
        try {
            if (data.dataSize() == 0) {
                throw new RemoteException(method.in("The service could not send the result; its log says why"));
            }
            data.enforceInterface(ResultCalls.DESCRIPTOR);
            switch (code) {
                case ResultCalls.REPLY -> complete(data);
                case ResultCalls.PART -> addPart(data);
                case ResultCalls.FAILURE -> throw ServiceFailure.readText(data);
                default -> throw new TransactionTooLargeException(method.in(String.valueOf(data.readString())));
            }
        } catch (RemoteException | RuntimeException | Error e) {
            fail(e);
        }
        return true;
    }

    @Override
    public void onLost(RemoteException why) {
        served = false;
        fail(why);
    }

    @Override
    public void binderDied() {
        served = false;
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

    private static void abandon(BinderProxy proxy, String why) {
        Set<PendingResult<?>> waiting = WAITING.remove(proxy);
        if (waiting != null) {
            waiting.forEach(each -> each.fail(new DeadObjectException(each.method.in(why))));
        }
    }

    private void send(Consumer<Parcel> writeRequest) throws RemoteException {
        try (Parcel data = Parcel.obtain(remote);
                Parcel reply = Parcel.obtain()) {
            writeRequest.accept(data);
            data.writeStrongBinder(this);
            if (remote instanceof CallbackHost proxy) {
                enrol(proxy);
            }
            served = true;
            boolean known = remote instanceof CallbackHost proxy
                    ? proxy.request(method.code(), data, reply, future)
                    : remote.transact(method.code(), data, reply, 0);
            if (!known) {
                throw new RemoteException("Method " + method.name() + " is unimplemented.");
            }
            reply.readException();
        }
    }

    private void enrol(CallbackHost proxy) {
        proxy.ensureCallbacksRun();
        WAITING.compute(proxy, (key, known) -> {
            Set<PendingResult<?>> waiting = known == null ? new HashSet<>() : known;
            waiting.add(this);
            return waiting;
        });
    }

    /** Only now may a death count: before, it could hide that the request was refused, and so did not run. */
    private void watch(long deadline) throws RemoteException {
        if (deadline != Deadlines.NONE) {
            Alarm alarm = Alarm.set(deadline, Node.contextLoaderOf(this), failing::run);
            future.whenComplete((result, thrown) -> alarm.cancel());
        }
        if (remote instanceof CallbackHost proxy) {
            try {
                proxy.linkToDeath(this, 0);
                future.whenComplete((result, thrown) -> proxy.unlinkToDeath(this, 0));
            } catch (DeadObjectException e) {
                binderDied();
            }
        }
    }

    private void complete(Parcel reply) {
        reply.readException();
        if (!future.isDone()) {
            future.complete(readResult.apply(reply));
        }
    }

    private void addPart(Parcel part) {
        try (Parcel whole = parts.add(part)) {
            if (whole != null) {
                complete(whole);
            }
        }
    }

    private void fail(Throwable why) {
        failure = why;
        failing.run();
    }

    private void failNow() {
        if (Reaper.isCurrent()) {
            Threads.startDaemon("binder:future", failing::run);
            return;
        }
        Throwable why = failure;
        if (why == null) {
            why = died
                    ? new DeadObjectException(method.in("The service died before it sent the result"))
                    : new CallTimeoutException(method.in("The deadline passed while waiting for the result"));
        }
        future.completeExceptionally(asDeclared(why));
    }

    private Throwable asDeclared(Throwable thrown) {
        Throwable declared = DeclaredExceptions.restore(thrown, method.declared());
        return declared != null ? declared : thrown;
    }

    private void tidyUp() {
        if (remote instanceof CallbackHost proxy) {
            WAITING.computeIfPresent(
                    proxy, (key, waiting) -> waiting.remove(this) && waiting.isEmpty() ? null : waiting);
        }
        parts.discard();
        if (served) {
            cancelInService();
        }
    }

    private void cancelInService() {
        // A service of this very process has the callback itself.
        OwedResults.cancel(this);
        if (remote instanceof CallbackHost proxy && !proxy.isConnected()) {
            return;
        }
        try {
            ResultCalls.sendCancel(remote, this);
        } catch (RemoteException unreachable) {
            // Its future runs to its end, if it still has one, and the result is dropped.
        }
    }
}

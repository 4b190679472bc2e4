package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Interceptor;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.WeakBinder;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.typed.CallbackHost;
import io.jbinder.engine.internal.calls.typed.PendingResult;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.DeathLinks;
import io.jbinder.engine.internal.objects.Face;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.InterfaceNames;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IInterface;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.Placement;
import io.jbinder.parcel.internal.buffer.RemoteTarget;
import io.jbinder.platform.internal.jvm.Cleanups;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Headroom;
import java.io.FileDescriptor;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The user's face of a {@link Ref}. It has one pin, which it gives up when it is released or collected. */
final class Proxy implements Face, CallbackHost, RemoteTarget {
    private final Ref ref;
    private final DeathLinks links;
    private final Peer owner;
    private final Proxies process;
    private final TransactionLog log;
    private final Duration callTimeout;
    private final List<Interceptor> interceptors;
    private final boolean intercepted;
    private final Runnable unpin;
    private volatile boolean released;
    private volatile boolean alive = true;
    private volatile @Nullable String descriptor;

    /** Guarded by this. An object nearly always has one interface. */
    private @Nullable Map<String, Route> routes;

    /** The last that was used. Its fields are final, so any thread may read it. */
    private @Nullable Route route;

    /** Null until it is first needed. Its fields are final too. */
    private @Nullable Caller caller;

    /** The caller has a pin. */
    Proxy(Ref ref, Proxies process, TransactionLog log, Cleanups cleanups, ProcessConfig config) {
        this.ref = ref;
        this.links = new DeathLinks(this, ref, process, log);
        this.owner = ref.owner();
        this.process = process;
        this.log = log;
        this.callTimeout = config.callTimeout();
        this.interceptors = config.outgoingInterceptors();
        this.intercepted = !interceptors.isEmpty();
        this.unpin = cleanups.register(this, ref::unpin);
        // Last, when nothing can fail any more.
        ref.pinAgain();
    }

    @Override
    public boolean transact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
        return begin(code, data, reply, flags & Header.USER_FLAGS, null);
    }

    @Override
    public boolean request(int code, Parcel data, Parcel reply, CompletionStage<?> result) throws RemoteException {
        return begin(code, data, reply, 0, result);
    }

    /** Only a small oneway call can have an interface name in place of its token. */
    boolean transact(int code, Parcel data, @Nullable Parcel reply, int flags, int name) throws RemoteException {
        Headroom.checkToBegin();
        try {
            if (released || !ref.tryPin()) {
                throw Status.failed("The proxy for handle " + ref.handle() + " has been released");
            }
            return transactPinned(code, ParcelBuffer.of(data), reply, flags, name);
        } catch (RemoteException e) {
            Route last = route;
            String interfaceName =
                    name != InterfaceNames.NONE && last != null ? last.descriptor : FailedCalls.interfaceOf(data, code);
            throw failed(e, interfaceName, code, flags, ParcelBuffer.of(data).size());
        } finally {
            Reference.reachabilityFence(this);
            Reference.reachabilityFence(data);
        }
    }

    /** Takes note of a call's failure, and returns what to throw. */
    RemoteException failed(RemoteException unnamed, @Nullable String interfaceName, int code, int flags, int size) {
        RemoteException failure = FailedCalls.named(unnamed, interfaceName, code);
        // A gateway's stand-in refuses calls for a moment after its process has gone, while it delivers the last.
        boolean goneBehindGateway =
                failure instanceof CallRefusedException && owner.credentials().remote();
        if (goneBehindGateway || (failure instanceof DeadObjectException && ref.isGone())) {
            alive = false;
        } else if (failure instanceof CallTimeoutException) {
            BinderThread.current().noteTimeout((flags & FLAG_ONEWAY) != 0);
        }
        log.failed(false, owner.pid(), ref.key().id(), code, flags, size, failure.toString());
        return failure;
    }

    Peer owner() {
        return owner;
    }

    boolean isIntercepted() {
        return intercepted;
    }

    /** Null until the owner is connected and has counted this process. */
    @Nullable
    Route routeFor(String interfaceName) {
        Route last = route;
        return last != null && last.isFor(interfaceName) ? last : findRoute(interfaceName);
    }

    @Override
    public BinderProcess process() {
        return process.facade();
    }

    @Override
    public void release() {
        Headroom.checkToBegin();
        PendingResult.abandon(this);
        released = true;
        links.clear();
        Caller connected = process.callerTo(owner);
        if (connected != null && ref.tryPin()) {
            connected.keepPinned(ref);
            ref.unpin();
        }
        unpin.run();
        // Those that were asked for meanwhile.
        PendingResult.abandon(this);
    }

    @Override
    public void ensureCallbacksRun() {
        process.ensureCallbacksRun();
    }

    @Override
    public boolean belongsToCaller() {
        return owner.equals(BinderThread.current().identity().caller());
    }

    @Override
    public boolean isConnected() {
        return owner.isConnected() && ref.isHeld();
    }

    @Override
    public boolean awaitSettled() {
        try {
            ref.awaitHeld(callDeadline());
            return true;
        } catch (RemoteException e) {
            return e instanceof DeadObjectException;
        }
    }

    @Override
    public long callDeadline() {
        return BinderThread.current().deadlineWithin(callTimeout);
    }

    @Override
    public void countResultsOwed(int delta) {
        Caller connected = caller();
        if (connected != null) {
            connected.countResultsOwed(delta);
        }
    }

    @Override
    public void fail(Throwable cause) {
        owner.fail(cause);
    }

    @Override
    public Ref ref() {
        return ref;
    }

    @Override
    public WeakBinder weak() {
        return new Weak(ref, callTimeout);
    }

    @Override
    public Placement placement() {
        return owner.placement();
    }

    @Override
    public BinderObject carry() {
        Headroom.checkToBegin();
        BinderObject entry = released ? null : ref.carry();
        return entry != null ? entry : new BinderObject.Local(this);
    }

    @Override
    public int handle() {
        return ref.handle();
    }

    @Override
    public boolean isBinderAlive() {
        return alive && !released && !links.isAnnounced();
    }

    @Override
    public boolean pingBinder() {
        try (Parcel data = Parcel.obtain()) {
            return transact(PING_TRANSACTION, data, null, 0);
        } catch (RemoteException e) {
            return false;
        }
    }

    @Override
    public String getInterfaceDescriptor() {
        String known = descriptor;
        if (known != null) {
            return known;
        }
        try (Parcel data = Parcel.obtain();
                Parcel reply = Parcel.obtain()) {
            known = transact(INTERFACE_TRANSACTION, data, reply, 0)
                    ? Objects.requireNonNullElse(reply.readString(), "")
                    : "";
            descriptor = known;
            return known;
        } catch (RemoteException | BadParcelableException e) {
            return "";
        }
    }

    @Override
    public @Nullable IInterface queryLocalInterface(String wanted) {
        return null;
    }

    @Override
    public @Nullable IBinder getExtension() throws RemoteException {
        try (Parcel data = Parcel.obtain();
                Parcel reply = Parcel.obtain()) {
            return transact(EXTENSION_TRANSACTION, data, reply, 0) ? reply.readStrongBinder() : null;
        }
    }

    @Override
    public void linkToDeath(DeathRecipient recipient, int flags) throws RemoteException {
        Objects.requireNonNull(recipient, "recipient");
        Headroom.checkToBegin();
        if (released) {
            throw Status.failed("The proxy for handle " + ref.handle() + " has been released");
        }
        links.link(recipient);
    }

    @Override
    public boolean unlinkToDeath(DeathRecipient recipient, int flags) {
        return links.unlink(Objects.requireNonNull(recipient, "recipient"));
    }

    @Override
    public void dump(FileDescriptor fd, String @Nullable [] args) throws RemoteException {
        dump(fd, args, 0);
    }

    @Override
    public void dumpAsync(FileDescriptor fd, String @Nullable [] args) throws RemoteException {
        dump(fd, args, FLAG_ONEWAY);
    }

    @Override
    public String toString() {
        return "BinderProxy[handle " + ref.handle() + ", " + ref.key() + " of " + owner + "]";
    }

    @Override
    public boolean isReleased() {
        return released;
    }

    @Override
    public DeathLinks links() {
        return links;
    }

    private boolean begin(int code, Parcel data, @Nullable Parcel reply, int flags, @Nullable CompletionStage<?> result)
            throws RemoteException {
        return (intercepted || BinderThread.sendsMetadata())
                ? new CallInContext(this, code, data, reply, flags).make(interceptors, callTimeout, result)
                : transact(code, data, reply, flags, InterfaceNames.NONE);
    }

    /** Takes over a pin. */
    private boolean transactPinned(int code, ParcelBuffer data, @Nullable Parcel reply, int flags, int name)
            throws RemoteException {
        try {
            data.checkLive();
            BinderThread thread = BinderThread.current();
            boolean oneway = (flags & FLAG_ONEWAY) != 0;
            long deadline = oneway ? thread.onewayDeadlineWithin(callTimeout) : thread.deadlineWithin(callTimeout);
            if (!isConnected()) {
                boolean mayWait = !oneway || thread.patience().mayWait();
                ref.awaitHeld(mayWait ? deadline : Deadlines.after(Duration.ZERO));
            }
            Caller connected = caller();
            if (connected == null) {
                throw owner.deadException();
            }
            Header header = thread.request().header;
            header.target = ref.key().id();
            header.code = code;
            header.flags = flags;
            header.name = name;
            return connected.transact(ref, data, reply, thread, deadline);
        } finally {
            ref.unpin();
        }
    }

    @Nullable
    Caller caller() {
        Caller known = caller;
        if (known == null) {
            known = process.callerTo(owner);
            caller = known;
        }
        return known;
    }

    private synchronized @Nullable Route findRoute(String interfaceName) {
        Caller connected = isConnected() ? caller() : null;
        if (connected == null) {
            return null;
        }
        routes = routes == null ? new HashMap<>(2) : routes;
        Route found = routes.get(interfaceName);
        if (found == null) {
            found = new Route(this, connected, interfaceName, null);
            routes.put(interfaceName, found);
        }
        route = found;
        return found;
    }

    private void dump(FileDescriptor fd, String @Nullable [] args, int flags) throws RemoteException {
        try (Parcel data = Parcel.obtain();
                Parcel reply = Parcel.obtain()) {
            data.writeFileDescriptor(fd);
            data.writeStringArray(args);
            if (transact(DUMP_TRANSACTION, data, reply, flags) && reply.dataSize() > 0) {
                reply.readException();
            }
        }
    }
}

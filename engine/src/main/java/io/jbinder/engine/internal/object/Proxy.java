package io.jbinder.engine.internal.object;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.WeakBinder;
import io.jbinder.engine.internal.call.Caller;
import io.jbinder.engine.internal.call.Route;
import io.jbinder.engine.internal.call.Status;
import io.jbinder.engine.internal.channel.InterfaceNames;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.thread.BinderThread;
import io.jbinder.engine.internal.typed.CallbackHost;
import io.jbinder.engine.internal.typed.PendingResult;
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
import io.jbinder.parcel.internal.os.SharedCleaner;
import java.io.FileDescriptor;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The user's face of a {@link Ref}. It has one pin, which it gives up when it is released or collected. */
public final class Proxy implements CallbackHost, RemoteTarget {
    private final Ref ref;
    private final DeathLinks links;
    private final Cleaner.Cleanable cleanable;
    private volatile boolean released;
    private volatile boolean alive = true;
    private volatile @Nullable String descriptor;

    /** Guarded by this. An object nearly always has one interface. */
    private Map<String, Route> routes = Map.of();

    /** The last that was used. Its fields are final, so any thread may read it. */
    private @Nullable Route route;

    /** Takes over a pin. */
    Proxy(Ref ref) {
        this.ref = ref;
        this.links = new DeathLinks(this, ref);
        this.cleanable = SharedCleaner.register(this, ref::unpin);
    }

    @Override
    public boolean transact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
        return transact(code, data, reply, flags, InterfaceNames.NONE);
    }

    /** As {@link Caller#transact}. */
    public boolean transact(int code, Parcel data, @Nullable Parcel reply, int flags, int name) throws RemoteException {
        try {
            if (released || !ref.tryPin()) {
                throw Status.failed("The proxy for handle " + ref.handle() + " has been released");
            }
            return Caller.transact(ref, code, data, reply, flags, name);
        } catch (RemoteException e) {
            noteFailure(e, code, flags, ParcelBuffer.of(data).size());
            throw e;
        } finally {
            Reference.reachabilityFence(this);
            Reference.reachabilityFence(data);
        }
    }

    public void noteFailure(RemoteException failure, int code, int flags, int size) {
        if (failure instanceof DeadObjectException && ref.isGone()) {
            alive = false;
        }
        ref.owner().process().log().failed(false, ref.owner(), ref.key().id(), code, flags, size, failure.toString());
    }

    /** Null until the owner is connected and has counted this process. */
    public @Nullable Route routeFor(String interfaceName) {
        Route last = route;
        return last != null && last.isFor(interfaceName) ? last : findRoute(interfaceName);
    }

    @Override
    public BinderProcess process() {
        return ref.owner().process().facade();
    }

    @Override
    public void release() {
        released = true;
        links.clear();
        PendingResult.abandon(this, "The proxy was released before the result came");
        Connection connection = ref.owner().connection();
        if (connection != null && ref.tryPin()) {
            connection.calls().keepPinned(ref);
            ref.unpin();
        }
        cleanable.clean();
    }

    @Override
    public void ensureCallbacksRun() {
        if (!ref.owner().process().pool().poller().isInUse()) {
            ref.owner().process().pool().start();
        }
    }

    @Override
    public boolean belongsToCaller() {
        return ref.owner().equals(BinderThread.current().identity().caller());
    }

    @Override
    public WeakBinder weak() {
        return new Weak(ref.owner(), ref.key());
    }

    @Override
    public Placement placement() {
        return ref.owner().placement();
    }

    @Override
    public BinderObject carry() {
        return !released && ref.tryPin() ? new CarriedRef(ref) : new BinderObject.Local(this);
    }

    @Override
    public int handle() {
        return ref.handle();
    }

    @Override
    public boolean isBinderAlive() {
        return alive && !released;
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
        return "BinderProxy[handle " + ref.handle() + ", " + ref.key() + " of " + ref.owner() + "]";
    }

    public boolean isReleased() {
        return released;
    }

    DeathLinks links() {
        return links;
    }

    void markDead() {
        alive = false;
    }

    private synchronized @Nullable Route findRoute(String interfaceName) {
        Connection connection = ref.owner().connection();
        if (connection == null || !ref.isHeld()) {
            return null;
        }
        Route found = routes.get(interfaceName);
        if (found == null) {
            found = new Route(this, ref, connection, interfaceName);
            routes = new HashMap<>(routes);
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

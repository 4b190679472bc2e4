package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.CallRefusedException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IInterface;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.Placement;
import io.jbinder.parcel.internal.buffer.RemoteTarget;
import io.jbinder.platform.internal.jvm.Headroom;
import java.io.FileDescriptor;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A binder that outlasts its service's restarts, by standing for each object of a {@link Succession} in turn. A call
 * goes on to the next object only if it was not sent to the last, or was refused there. Safe for any thread.
 *
 * <p>A typed call takes a {@link Route} straight to the present object, and comes here only if it needs a parcel.
 */
public final class LastingBinder implements IBinder, RemoteTarget {
    private final Succession succession;

    /** Each keeps its proxy, whose links would go with it, until the notice has come. */
    private final List<Link> links = new CopyOnWriteArrayList<>();

    /** The last that was used. Its fields are final, so any thread may read it. */
    private @Nullable Route route;

    public LastingBinder(Succession succession) {
        this.succession = succession;
    }

    /** The object that it stands for now, which may have to be waited for. */
    public IBinder present() throws RemoteException {
        return succession.await(false);
    }

    @Override
    public boolean transact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
        Headroom.checkToBegin();
        while (true) {
            IBinder target = succession.await((flags & FLAG_ONEWAY) != 0);
            try {
                return target.transact(code, data, reply, flags);
            } catch (CallRefusedException refusal) {
                if (!(target instanceof Proxy)) {
                    // An object of this process has run, and passes on what one of its own calls threw.
                    throw new RemoteException(refusal.toString(), refusal);
                }
                succession.onRefusal(target);
            }
        }
    }

    /** Makes a request whose failure, and so a refusal, is in its future by the time that it returns. */
    public <T extends @Nullable Object> CompletableFuture<T> request(Function<IBinder, CompletableFuture<T>> request) {
        while (true) {
            IBinder target;
            try {
                target = present();
            } catch (RemoteException | RuntimeException e) {
                return CompletableFuture.failedFuture(e);
            }
            CompletableFuture<T> result = request.apply(target);
            if (!(target instanceof Proxy) || !wasRefused(result)) {
                return result;
            }
            succession.onRefusal(target);
        }
    }

    @Override
    public Placement placement() {
        return succession.last() instanceof Proxy proxy ? proxy.placement() : capacity -> null;
    }

    /** The receiver gets the present object. If there is none in time, it gets the last, which is dead. */
    @Override
    public BinderObject carry() {
        IBinder object;
        try {
            object = present();
        } catch (RemoteException e) {
            object = succession.last();
            if (object == null) {
                throw new IllegalStateException("Cannot pass on " + succession + ": " + e.getMessage(), e);
            }
        }
        return object instanceof Proxy proxy ? proxy.carry() : new BinderObject.Local(object);
    }

    @Override
    public int handle() {
        return succession.last() instanceof Proxy proxy ? proxy.handle() : 0;
    }

    @Override
    public @Nullable String getInterfaceDescriptor() throws RemoteException {
        return present().getInterfaceDescriptor();
    }

    @Override
    public boolean pingBinder() {
        try (Parcel data = Parcel.obtain()) {
            return !(present() instanceof Proxy) || transact(PING_TRANSACTION, data, null, 0);
        } catch (RemoteException e) {
            return false;
        }
    }

    /** A service that has died may come back, so only the caller's own end is final. */
    @Override
    public boolean isBinderAlive() {
        return !succession.isClosed();
    }

    @Override
    public @Nullable IInterface queryLocalInterface(String descriptor) {
        return null;
    }

    @Override
    public @Nullable IBinder getExtension() throws RemoteException {
        return present().getExtension();
    }

    @Override
    public void dump(FileDescriptor fd, String @Nullable [] args) throws RemoteException {
        present().dump(fd, args);
    }

    @Override
    public void dumpAsync(FileDescriptor fd, String @Nullable [] args) throws RemoteException {
        present().dumpAsync(fd, args);
    }

    /** The recipient hears once, of the present object's death. */
    @Override
    public void linkToDeath(DeathRecipient recipient, int flags) throws RemoteException {
        Link link = new Link(Objects.requireNonNull(recipient, "recipient"), present());
        links.add(link);
        try {
            link.target.linkToDeath(link, flags);
        } catch (RemoteException | RuntimeException e) {
            links.remove(link);
            throw e;
        }
    }

    @Override
    public boolean unlinkToDeath(DeathRecipient recipient, int flags) {
        return links.stream()
                .filter(link -> link.recipient.equals(recipient))
                .findFirst()
                .filter(links::remove)
                .map(link -> link.target.unlinkToDeath(link, flags))
                .orElse(false);
    }

    @Override
    public String toString() {
        return "LastingBinder[" + succession + "]";
    }

    /** Null if the call must take a parcel, and so come to {@link #transact}. */
    @Nullable
    Route routeFor(String descriptor) {
        Route last = route;
        return last != null && last.proxy == succession.last() && last.isFor(descriptor) ? last : findRoute(descriptor);
    }

    private @Nullable Route findRoute(String descriptor) {
        if (!(succession.last() instanceof Proxy proxy)) {
            return null;
        }
        Caller caller = proxy.caller();
        Route found = caller == null ? null : new Route(proxy, caller, descriptor, this);
        route = found;
        return found;
    }

    private static boolean wasRefused(CompletableFuture<?> result) {
        return result.isCompletedExceptionally()
                && result.handle((value, failure) -> failure instanceof CallRefusedException)
                        .join();
    }

    private final class Link implements DeathRecipient {
        final DeathRecipient recipient;
        final IBinder target;

        Link(DeathRecipient recipient, IBinder target) {
            this.recipient = recipient;
            this.target = target;
        }

        @Override
        public void binderDied() {
            links.remove(this);
            recipient.binderDied(LastingBinder.this);
        }
    }
}

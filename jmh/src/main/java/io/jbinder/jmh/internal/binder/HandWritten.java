package io.jbinder.jmh.internal.binder;

import io.jbinder.engine.Binder;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Words;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelView;
import io.jbinder.parcel.RemoteException;
import org.jspecify.annotations.Nullable;

/** The echo with no generated code: the yardstick for the proxy and the stub. */
final class HandWritten extends Binder {
    private static final ThreadLocal<Views> VIEWS = ThreadLocal.withInitial(Views::new);

    private static final class Views {
        final ParcelView request = new ParcelView();
        final ParcelView answer = new ParcelView();
    }

    static Echo caller(IBinder remote, int size) {
        Views views = new Views();
        return seed -> {
            try (Parcel data = Parcel.obtain(remote);
                    Parcel reply = Parcel.obtain()) {
                data.writeInterfaceToken(IEcho.DESCRIPTOR);
                ViewWords.fill(data.reserveView(size, views.request), size, seed);
                remote.transact(FIRST_CALL_TRANSACTION, data, reply, 0);
                reply.readException();
                reply.readView(views.answer);
                Words.require(views.answer.length() == size && ViewWords.matches(views.answer, size, seed, -1));
            }
        };
    }

    @Override
    protected boolean onTransact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
        if (code != FIRST_CALL_TRANSACTION || reply == null) {
            return super.onTransact(code, data, reply, flags);
        }
        Views views = VIEWS.get();
        data.enforceInterface(IEcho.DESCRIPTOR);
        data.readView(views.request);
        int size = views.request.length();
        reply.writeNoException();
        ViewWords.answer(views.request, reply.reserveView(size, views.answer), size);
        return true;
    }
}

package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.flow.Outbox;
import io.jbinder.engine.internal.flow.Patience;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.Expectant;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.util.function.Consumer;

/** The oneway calls that pass between the two sides of a future. Sending one never waits. */
public final class ResultCalls {
    /** To the service's object. It has no token, and holds the callback that has given up. */
    public static final int CANCEL = Expectant.CANCEL_TRANSACTION;

    /** The interface of the callback, which the other calls go to. */
    static final String DESCRIPTOR = "io.jbinder.IResult";

    /** After the token, the parcel is like any reply. An empty one stands for a result that could not be sent. */
    static final int REPLY = IBinder.FIRST_CALL_TRANSACTION;

    /** After the token, a string describes a failure which no exception header can carry. A trace may follow. */
    static final int FAILURE = IBinder.FIRST_CALL_TRANSACTION + 1;

    /** After the token, one of the {@link ResultParts}. */
    static final int PART = IBinder.FIRST_CALL_TRANSACTION + 2;

    /** After the token, a string says why the result could never fit. */
    static final int TOO_LARGE = IBinder.FIRST_CALL_TRANSACTION + 3;

    /** For traces and logs. */
    static final String NAMES = REPLY + "=result " + FAILURE + "=failure " + PART + "=part " + TOO_LARGE + "=tooLarge";

    private ResultCalls() {}

    /** Sends what may be as large as any reply. */
    static void sendReply(IBinder callback, Consumer<Parcel> write) throws RemoteException {
        try (Parcel parcel = Parcel.obtain(callback)) {
            parcel.writeInterfaceToken(DESCRIPTOR);
            int start = parcel.dataSize();
            write.accept(parcel);
            if (needsParts(callback, ParcelBuffer.of(parcel), start)) {
                sendParts(callback, parcel, start);
            } else {
                transact(callback, REPLY, parcel, Patience.RESULT);
            }
        }
    }

    static void send(IBinder callback, int code, Patience patience, Consumer<Parcel> write) throws RemoteException {
        try (Parcel parcel = Parcel.obtain(callback)) {
            parcel.writeInterfaceToken(DESCRIPTOR);
            write.accept(parcel);
            transact(callback, code, parcel, patience);
        }
    }

    static void sendCancel(IBinder service, IBinder callback) throws RemoteException {
        try (Parcel parcel = Parcel.obtain()) {
            parcel.writeStrongBinder(callback);
            transact(service, CANCEL, parcel, Patience.RESULT);
        }
    }

    /** It throws if not even a reply could be so large. */
    private static boolean needsParts(IBinder callback, ParcelBuffer result, int start)
            throws TransactionTooLargeException {
        Peer caller = ServiceFailure.ownerOf(callback);
        if (caller == null || !(caller.placement() instanceof Outbox outbox)) {
            return false;
        }
        outbox.checkSize(Header.footprint(result.size() - start, result.objectCount()), "reply", false);
        try {
            outbox.checkSize(Header.footprint(result.size(), result.objectCount()), "call", true);
            return false;
        } catch (TransactionTooLargeException forOneCall) {
            return true;
        }
    }

    private static void sendParts(IBinder callback, Parcel result, int start) throws RemoteException {
        int[] cuts = ResultParts.cuts(ParcelBuffer.of(result), start);
        for (int part = 0; part < ResultParts.COUNT; part++) {
            int from = cuts[part];
            int length = cuts[part + 1] - from;
            send(callback, PART, Patience.RESULT, parcel -> parcel.appendFrom(result, from, length));
        }
    }

    /** An interrupt that is meant for this thread must not cost the other side its news. */
    private static void transact(IBinder target, int code, Parcel parcel, Patience patience) throws RemoteException {
        boolean interrupted = Thread.interrupted();
        try {
            BinderThread.current().sendWith(patience, () -> target.transact(code, parcel, null, IBinder.FLAG_ONEWAY));
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}

package io.jbinder.engine.internal.calls.stream;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.typed.CallbackHost;
import io.jbinder.engine.internal.flow.Patience;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Deadlines;
import java.util.function.Consumer;

/**
 * The oneway calls that make a stream. Each begins with the interface token, and none makes its sender wait.
 *
 * <pre>
 * receiver -> source    OPEN        the receiver, its region's size
 * sender -> receiver    SUBSCRIBED  the object that takes credit
 * receiver -> sender    CREDIT      items requested, cost consumed: both since the start
 * sender -> receiver    ITEMS       a serial number, the next piece of the items
 * sender -> receiver    COMPLETED   a serial number
 * sender -> receiver    FAILED      an {@link Ending}
 * receiver -> source    CANCEL      the receiver
 * </pre>
 *
 * <p>The pieces join up to a sequence of items, each a length and that many bytes. A piece may hold many items, or a
 * part of one. Serial numbers show if one is missing.
 */
final class Messages {
    static final String DESCRIPTOR = "io.jbinder.IStream";

    static final int OPEN = IBinder.FIRST_CALL_TRANSACTION;
    static final int SUBSCRIBED = OPEN + 1;
    static final int CREDIT = OPEN + 2;
    static final int ITEMS = OPEN + 3;
    static final int COMPLETED = OPEN + 4;
    static final int FAILED = OPEN + 5;
    static final int CANCEL = OPEN + 6;

    private Messages() {}

    /** Whether it is none of the calls that every binder answers. */
    static boolean isOwnCode(int code) {
        return code >= IBinder.FIRST_CALL_TRANSACTION && code <= IBinder.LAST_CALL_TRANSACTION;
    }

    static Parcel begin(IBinder target) {
        Parcel message = Parcel.obtain(target);
        message.writeInterfaceToken(DESCRIPTOR);
        return message;
    }

    static void send(IBinder target, int code, Parcel message) throws RemoteException {
        send(target, code, message, Patience.RESULT);
    }

    /** Sends the message that ends a stream, for which there is room when there is none for others. */
    static void sendLast(CallbackHost target, int code, Consumer<Parcel> write) throws RemoteException {
        try (Parcel message = begin(target)) {
            write.accept(message);
            send(target, code, message, Patience.LAST_WORD);
        }
    }

    /** Checks the token. The engine empties a message that had to wait, and then could not be sent. */
    static void open(Parcel message) throws RemoteException {
        if (message.dataSize() == 0) {
            throw new RemoteException("The other process could not send a part of the stream; its log says why");
        }
        message.enforceInterface(DESCRIPTOR);
    }

    /** A peer may name anybody's object, and must not make us call that or let go of it. */
    static CallbackHost readCallersObject(Parcel message) throws RemoteException {
        if (message.readStrongBinder() instanceof CallbackHost proxy && proxy.belongsToCaller()) {
            return proxy;
        }
        throw violation("an object that is not its own");
    }

    static RemoteException violation(String what) {
        return new RemoteException("The stream's protocol was broken: a process sent " + what);
    }

    /** A stream outlasts the work of the thread that happens to signal, so its deadline and interrupt do not count. */
    private static void send(IBinder target, int code, Parcel message, Patience patience) throws RemoteException {
        BinderThread thread = BinderThread.current();
        long deadline = thread.ownDeadline();
        boolean interrupted = Thread.interrupted();
        try {
            thread.setOwnDeadline(Deadlines.NONE);
            thread.sendWith(patience, () -> target.transact(code, message, null, IBinder.FLAG_ONEWAY));
        } finally {
            thread.setOwnDeadline(deadline);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}

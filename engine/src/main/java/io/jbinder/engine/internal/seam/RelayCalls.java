package io.jbinder.engine.internal.seam;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.TransactionStatusException;
import io.jbinder.engine.internal.calls.caller.RelayedCall;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.calls.thread.Mailbox;
import io.jbinder.engine.internal.flow.Patience;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import java.util.Objects;

/** Both ends of a call that leaves this world and goes on in another, in the same chain and with the same answer. */
public final class RelayCalls {
    /** The flags that a relayed call may have. */
    public static final int FLAGS = Header.USER_FLAGS | Header.FLAG_METADATA;

    public static final int MAX_DEPTH = Limits.DEPTH;

    /** Where a two-way call stands in its chain. */
    public record Place(long chain, int depth) {}

    /** How a call has ended. Without flags its parcel is a reply, and with them the text that goes with a status. */
    public record Verdict(int flags, int status) {}

    private RelayCalls() {}

    /** That of the two-way call which this thread serves. */
    public static Place place() {
        BinderThread thread = BinderThread.current();
        return new Place(thread.chain(), thread.depth() - 1);
    }

    /** Runs a call that is nested in one for which this thread waits further down its stack. Each unparks it. */
    public static boolean serveNested() {
        BinderThread thread = BinderThread.current();
        Mailbox.Mail nested = thread.mailbox().hasMail() ? thread.mailbox().take() : null;
        if (nested != null) {
            nested.serveNested(thread);
        }
        return nested != null;
    }

    /** Ends the two-way call that this thread serves. Its reply parcel is filled. */
    public static void answer(Verdict verdict) {
        Header answer = Objects.requireNonNull(BinderThread.current().served()).answer().header;
        int flags = Status.flagsOf(verdict.flags());
        answer.flags |= flags;
        answer.code = flags == 0 ? 0 : verdict.status();
    }

    /** Replaces what the parcel holds with a failure, which the caller will get as the same class. */
    public static Verdict fail(Parcel reply, RemoteException why) {
        Header answer = new Header();
        if (why.getClass() == DeadObjectException.class) {
            Status.set(answer, reply, Status.DEAD_OBJECT, why.getMessage());
        } else {
            Status.setDriverFailure(answer, reply, why);
        }
        return new Verdict(answer.flags, answer.code);
    }

    /** Makes a two-way call. It throws only for what went wrong in this process, or on the way. */
    public static Verdict call(
            BinderProxy target, int code, int flags, Parcel data, Parcel reply, Place place, long deadline)
            throws RemoteException {
        BinderThread thread = BinderThread.current();
        Header above = thread.nextFrame().directCall();
        above.callId = Header.DIRECT;
        above.flags = 0;
        above.chain = place.chain();
        // A call at depth 0 would begin a chain of its own.
        above.depth = Math.max(0, place.depth() - 1);
        above.deadline = deadline;
        Frame frame = thread.enterFrame(above);
        frame.setRelays(true);
        try {
            RelayedCall.make(target, code, flags & FLAGS & ~IBinder.FLAG_ONEWAY, data, reply);
            return new Verdict(Status.flagsOf(thread.replyHeader().flags), thread.replyHeader().code);
        } catch (DeadObjectException e) {
            throw RelayedCall.refusalIfUnsent(target, e);
        } finally {
            frame.setRelays(false);
            thread.leaveFrame();
        }
    }

    /**
     * Makes a oneway call, or throws {@link CallTimeoutException} at the thread's deadline.
     *
     * @param last whether the process is about to close, so that a call which finds no room is better left in its will
     */
    public static void send(BinderProxy target, int code, int flags, Parcel data, boolean last) throws RemoteException {
        try {
            send(target, code, flags, data, last ? Patience.HANDLER : Patience.WAIT);
        } catch (CallRefusedException shuttingDown) {
            if (!isAwaited(data, code)) {
                throw shuttingDown;
            }
            send(target, code, flags, data, Patience.RESULT);
        } catch (TransactionTooLargeException | TransactionStatusException lost) {
            if (isAwaited(data, code)) {
                try (Parcel empty = Parcel.obtain()) {
                    send(target, code, 0, empty, Patience.LAST_WORD);
                }
            }
            throw lost;
        }
    }

    /** As {@link RelayedCall#isAwaited}. */
    public static boolean isAwaited(Parcel data, int code) {
        return RelayedCall.isAwaited(data, code);
    }

    /** The id of the process whose call this thread serves. */
    public static long callerId() {
        return Objects.requireNonNull(BinderThread.current().identity().caller())
                .id();
    }

    private static void send(BinderProxy target, int code, int flags, Parcel data, Patience patience)
            throws RemoteException {
        int oneway = (flags & FLAGS) | IBinder.FLAG_ONEWAY;
        BinderThread.current().sendWith(patience, () -> RelayedCall.make(target, code, oneway, data, null));
    }
}

package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.calls.thread.Mailbox;
import io.jbinder.engine.internal.journal.Flight;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.slot.InPlaceReader;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A two-way call that runs on its caller's thread, in an embedded world. It skips the channel, but its objects are
 * translated, and its sizes limited, as any call's are.
 */
public final class DirectCall {
    private final DirectEnd caller;
    private final DirectEnd callee;
    private final TransactionLog log;

    public DirectCall(DirectEnd caller, DirectEnd callee, TransactionLog log) {
        this.caller = caller;
        this.callee = callee;
        this.log = log;
    }

    /** A nested call still belongs to the thread that waits for it. */
    boolean isAllowed(BinderThread thread) {
        Mailbox waiter = thread.depth() == 0 ? null : callee.waiterIn(thread.chain());
        return waiter == null || waiter == thread.mailbox();
    }

    boolean run(ParcelBuffer data, Parcel reply, BinderThread thread) throws RemoteException {
        Header request = thread.request().header;
        request.callId = 1;
        request.nice = thread.priority().nice();
        request.flags |= data.isSensitive() ? IBinder.FLAG_CLEAR_BUF : 0;
        Frame frame = thread.enterFrame(request);
        try {
            Header call = frame.directCall();
            call.copyFrom(request);
            frame.openParcels(call, false);
            Node node = callee.target(call.target);
            caller.send(data, call, callee, frame.dataBuffer());
            invoke(node, frame, null, thread);
            return takeReply(frame, reply);
        } finally {
            thread.leaveFrame();
        }
    }

    /** False if a typed call must take a parcel. */
    boolean pinIfAllowed(Route route, BinderThread thread) {
        return !route.peer.isDead() && isAllowed(thread) && !route.proxy.isReleased() && route.ref.tryPin();
    }

    /**
     * Runs a typed call on private memory, and opens the reader
     * on the reply. Takes over a pin.
     */
    boolean runInPlace(
            Route route,
            int code,
            long arguments,
            long result,
            int size,
            InPlaceReader reader,
            Supplier<Parcel> replyParcel,
            BinderThread thread)
            throws RemoteException {
        long chain = thread.chain();
        int entered = route.chains.enter(chain, thread.mailbox());
        Frame frame = null;
        Object flight = Flight.beginCall();
        try {
            frame = thread.enterFrame(describe(thread.nextFrame().directCall(), route, chain, code, size, thread));
            frame.openInPlace(arguments, size, result, false);
            invoke(callee.target(route.target), frame, route.descriptor, thread);
            if (frame.result().isInPlace()) {
                reader.open(result, frame.result().size());
                return true;
            }
            Parcel reply = replyParcel.get();
            reader.open(reply);
            return takeReply(frame, reply);
        } catch (RemoteException e) {
            route.proxy.noteFailure(e, code, 0, size);
            throw e;
        } catch (ProtocolException violation) {
            route.peer.expel(violation);
            throw route.peer.deadException();
        } finally {
            if (frame != null) {
                thread.leaveFrame();
            }
            route.chains.leave(chain, thread.mailbox(), entered);
            route.ref.unpin();
            Flight.end(flight, route.pid, route.target, code, 0, size);
        }
    }

    private static Header describe(Header call, Route route, long chain, int code, int size, BinderThread thread) {
        call.target = route.target;
        call.chain = chain;
        call.code = code;
        call.flags = 0;
        call.size = size;
        call.descriptors = 0;
        call.depth = thread.depth();
        call.nice = thread.priority().nice();
        call.callId = 1;
        return call;
    }

    private void invoke(@Nullable Node node, Frame frame, @Nullable String descriptor, BinderThread thread)
            throws RemoteException {
        log.record(false, caller.peer.pid(), frame.directCall());
        callee.invoke(node, frame, descriptor, thread);
        if (callee.peer.isDead()) {
            throw caller.peer.deadException();
        }
    }

    private boolean takeReply(Frame frame, Parcel reply) throws RemoteException {
        Header answer = frame.answer().header;
        ParcelBuffer.of(reply).checkLive();
        frame.replyBuffer().checkLive();
        callee.send(frame.replyBuffer(), answer, caller, ParcelBuffer.of(reply));
        return Caller.outcome(answer, reply);
    }
}

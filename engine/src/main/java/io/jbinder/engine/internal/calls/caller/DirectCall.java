package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.calls.thread.Mailbox;
import io.jbinder.engine.internal.journal.Flight;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.slot.InPlaceReader;
import io.jbinder.platform.internal.jvm.Headroom;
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

    /** Leaves the reply in its parcel, and its header in the thread's. */
    void run(ParcelBuffer data, Parcel reply, BinderThread thread) throws RemoteException {
        Header request = thread.request().header;
        request.callId = Header.DIRECT;
        request.nice = thread.priority().nice();
        request.flags |= data.isSensitive() ? IBinder.FLAG_CLEAR_BUF : 0;
        Node node = callee.target(request.target);
        callee.enter(node, thread);
        Frame frame = null;
        try {
            frame = thread.enterFrame(request);
            Header call = frame.directCall();
            call.copyFrom(request);
            frame.openParcels(call, false);
            caller.send(data, call, callee, frame.dataBuffer());
            invoke(node, frame, null, thread);
            takeReply(frame, reply, thread);
        } finally {
            callee.leave();
            if (frame != null) {
                thread.leaveFrame();
            }
        }
    }

    /** Null if a typed call must take a parcel. Having the node, the call needs no pin. */
    @Nullable
    Node targetIfAllowed(Route route, BinderThread thread) {
        Headroom.checkToBegin();
        if (route.peer.isDead() || !isAllowed(thread) || route.proxy.isReleased()) {
            return null;
        }
        Node recent = callee.recentTarget(route.target);
        return recent != null ? recent : lookUp(route);
    }

    /** Runs a typed call on private memory, which has room for a reply after the arguments, and opens the reader. */
    boolean runInPlace(
            Route route,
            Node target,
            int code,
            long arguments,
            int size,
            InPlaceReader reader,
            Supplier<Parcel> replyParcel,
            BinderThread thread)
            throws RemoteException {
        Object flight = Flight.beginCall();
        try {
            describe(thread.nextFrame().directCall(), route, code, size, thread);
            Parcel spilled = exchangeInPlace(route, target, arguments, reader, replyParcel, thread);
            return spilled == null || Caller.outcome(thread.replyHeader(), spilled);
        } catch (RemoteException e) {
            throw route.proxy.failed(e, route.descriptor, code, 0, size);
        } finally {
            Flight.end(flight, route.pid, route.target, code, 0, size);
        }
    }

    /** Returns null if the reply is read where it lies. */
    private @Nullable Parcel exchangeInPlace(
            Route route,
            Node target,
            long arguments,
            InPlaceReader reader,
            Supplier<Parcel> replyParcel,
            BinderThread thread)
            throws RemoteException {
        Header call = thread.nextFrame().directCall();
        long chain = call.chain;
        long result = arguments + SegmentLayout.INLINE_CAPACITY;
        int entered = route.chains.enter(chain, thread.mailbox());
        Frame frame = null;
        try {
            callee.enter(target, thread);
            frame = thread.enterFrame(call);
            frame.openInPlace(arguments, call.size, result, false);
            invoke(target, frame, route.descriptor, thread);
            if (frame.result().isInPlace()) {
                reader.open(result, frame.result().size());
                return null;
            }
            Parcel reply = replyParcel.get();
            reader.open(reply);
            takeReply(frame, reply, thread);
            return reply;
        } catch (ProtocolException violation) {
            route.peer.expel(violation);
            throw route.peer.deadException();
        } catch (Error e) {
            route.peer.fail(e);
            throw e;
        } finally {
            route.chains.leave(chain, thread.mailbox(), entered);
            if (frame != null) {
                callee.leave();
                thread.leaveFrame();
            }
        }
    }

    private @Nullable Node lookUp(Route route) {
        if (!route.ref.tryPin()) {
            return null;
        }
        try {
            return callee.target(route.target);
        } catch (ProtocolException closedMeanwhile) {
            return null;
        } finally {
            route.ref.unpin();
        }
    }

    private static void describe(Header call, Route route, int code, int size, BinderThread thread) {
        call.target = route.target;
        call.chain = thread.chain();
        call.code = code;
        call.flags = 0;
        call.deadline = route.hasTimeout ? thread.deadlineWithin(route.callTimeout) : thread.deadline();
        call.size = size;
        call.descriptors = 0;
        call.depth = thread.depth();
        call.nice = thread.priority().nice();
        call.callId = Header.DIRECT;
    }

    private void invoke(@Nullable Node node, Frame frame, @Nullable String descriptor, BinderThread thread)
            throws RemoteException {
        log.record(false, caller.peer.pid(), frame.directCall());
        callee.invoke(node, frame, descriptor, thread);
        if (callee.peer.isDead()) {
            throw caller.peer.deadException();
        }
    }

    private void takeReply(Frame frame, Parcel reply, BinderThread thread) throws RemoteException {
        Header answer = frame.answer().header;
        ParcelBuffer.of(reply).checkLive();
        frame.replyBuffer().checkLive();
        callee.send(frame.replyBuffer(), answer, caller, ParcelBuffer.of(reply));
        thread.replyHeader().copyFrom(answer);
    }
}

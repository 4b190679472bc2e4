package io.jbinder.engine.internal.call;

import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.ProtocolException;
import io.jbinder.engine.internal.channel.SegmentLayout;
import io.jbinder.engine.internal.inspect.Flight;
import io.jbinder.engine.internal.object.IncomingObjects;
import io.jbinder.engine.internal.object.Node;
import io.jbinder.engine.internal.object.OutgoingObjects;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.receive.Invocation;
import io.jbinder.engine.internal.support.DescriptorSets;
import io.jbinder.engine.internal.thread.BinderThread;
import io.jbinder.engine.internal.thread.Frame;
import io.jbinder.engine.internal.thread.Mailbox;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.slot.InPlaceReader;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A two-way call that runs on its caller's thread, in an embedded world. It skips the channel, but its objects are
 * translated, and its sizes limited, as any call's are.
 */
final class DirectCall {
    private DirectCall() {}

    /** A nested call still belongs to the thread that waits for it. */
    static boolean isAllowed(Connection callee, BinderThread thread) {
        Mailbox waiter = thread.depth() == 0 ? null : callee.process().chains().waiter(thread.chain());
        return waiter == null || waiter == thread.mailbox();
    }

    static boolean run(Connection caller, Connection callee, ParcelBuffer data, Parcel reply, BinderThread thread)
            throws RemoteException {
        Header request = thread.request().header;
        request.callId = 1;
        request.nice = thread.priority().nice();
        request.flags |= data.isSensitive() ? IBinder.FLAG_CLEAR_BUF : 0;
        Frame frame = thread.enterFrame(request);
        try {
            Header call = frame.directCall();
            call.copyFrom(request);
            frame.openParcels(call, false);
            Node node = callee.inbox().directTarget(call.target);
            transfer(data, call, caller, callee, frame.dataBuffer());
            invoke(caller, callee, node, frame, null, thread);
            return takeReply(caller, callee, frame, reply);
        } finally {
            thread.leaveFrame();
        }
    }

    /** False if a typed call must take a parcel. */
    static boolean pinIfAllowed(Route route, BinderThread thread) {
        return !route.peer.isDead()
                && isAllowed(Objects.requireNonNull(route.neighbour), thread)
                && !route.proxy.isReleased()
                && route.ref.tryPin();
    }

    /**
     * Runs a typed call on private memory, where room for a reply follows that for the arguments, and opens the reader
     * on the reply. Takes over a pin.
     */
    static boolean runInPlace(
            Route route,
            int code,
            long arguments,
            int size,
            InPlaceReader reader,
            Supplier<Parcel> replyParcel,
            BinderThread thread)
            throws RemoteException {
        Connection callee = Objects.requireNonNull(route.neighbour);
        long chain = thread.chain();
        int entered = route.chains.enter(chain, thread.mailbox());
        Frame frame = null;
        Object flight = Flight.beginCall();
        try {
            frame = thread.enterFrame(describe(thread.nextFrame().directCall(), route, chain, code, size, thread));
            long result = arguments + SegmentLayout.INLINE_CAPACITY;
            frame.openInPlace(arguments, size, result, false);
            invoke(
                    route.connection,
                    callee,
                    callee.inbox().directTarget(route.target),
                    frame,
                    route.descriptor,
                    thread);
            if (frame.result().isInPlace()) {
                reader.open(result, frame.result().size());
                return true;
            }
            Parcel reply = replyParcel.get();
            reader.open(reply);
            return takeReply(route.connection, callee, frame, reply);
        } catch (RemoteException e) {
            route.proxy.noteFailure(e, code, 0, size);
            throw e;
        } catch (ProtocolException violation) {
            route.connection.onViolation(violation);
            throw route.peer.deadException();
        } finally {
            if (frame != null) {
                thread.leaveFrame();
            }
            route.chains.leave(chain, thread.mailbox(), entered);
            route.ref.unpin();
            Flight.end(flight, route.peer, route.target, code, 0, size);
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

    private static void invoke(
            Connection caller,
            Connection callee,
            @Nullable Node node,
            Frame frame,
            @Nullable String descriptor,
            BinderThread thread)
            throws RemoteException {
        Header call = frame.directCall();
        caller.process().log().record(false, caller.peer(), call);
        RemoteException refusal = Invocation.refusal(node, call, null);
        if (refusal != null) {
            throw refusal;
        }
        Invocation.run(thread, frame, callee.peer(), Objects.requireNonNull(node), call, descriptor);
        frame.closeRequest();
        if (callee.peer().isDead()) {
            throw caller.peer().deadException();
        }
    }

    private static boolean takeReply(Connection caller, Connection callee, Frame frame, Parcel reply)
            throws RemoteException {
        Header answer = frame.answer().header;
        ParcelBuffer.of(reply).checkLive();
        frame.replyBuffer().checkLive();
        transfer(frame.replyBuffer(), answer, callee, caller, ParcelBuffer.of(reply));
        return Caller.outcome(answer, reply);
    }

    private static void transfer(
            ParcelBuffer from, Header header, Connection sender, Connection receiver, ParcelBuffer to)
            throws RemoteException {
        header.size = from.size();
        header.objects = from.objectCount();
        header.descriptors = 0;
        sender.outbox().checkSize(header.footprint(), "parcel", false);

        to.receiveCopy(from.address(), header.size);
        if (header.objects == 0) {
            return;
        }
        OutgoingObjects sent = OutgoingObjects.of(from, sender.peer());
        int[] fds;
        try {
            fds = DescriptorSets.duplicate(sent.descriptors());
        } catch (IOException e) {
            sent.undo();
            throw Status.failed("Cannot pass descriptors: " + e.getMessage());
        }
        header.descriptors = fds.length;
        IncomingObjects received = IncomingObjects.of(receiver.peer(), sent.table(), header, fds);
        String refusal = received.refusal();
        if (refusal != null) {
            throw Status.failed(refusal);
        }
        received.moveTo(to);
    }
}

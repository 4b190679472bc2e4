package io.jbinder.engine.internal.call;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.Limits;
import io.jbinder.engine.internal.channel.ProtocolException;
import io.jbinder.engine.internal.channel.Signals;
import io.jbinder.engine.internal.inspect.Flight;
import io.jbinder.engine.internal.object.Ref;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.engine.internal.receive.Message;
import io.jbinder.engine.internal.send.Outgoing;
import io.jbinder.engine.internal.support.Deadlines;
import io.jbinder.engine.internal.support.Log;
import io.jbinder.engine.internal.thread.BinderThread;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import org.jspecify.annotations.Nullable;

/** One call, from {@code transact} to its return. */
public final class Caller {
    private Caller() {}

    /** Takes over a pin on the target. Only a small oneway call can have an interface name in place of its token. */
    public static boolean transact(Ref target, int code, Parcel data, @Nullable Parcel reply, int flags, int name)
            throws RemoteException {
        try {
            ParcelBuffer request = ParcelBuffer.of(data);
            request.checkLive();
            BinderThread thread = BinderThread.current();
            LocalProcess process = target.owner().process();
            long deadline = process.deadlineFor(thread);
            Connection connection = target.awaitConnection(deadline);
            if (!connection.channel().retain()) {
                throw target.owner().deadException();
            }
            Object flight = Flight.beginCall();
            int size = request.size();
            try {
                Header header = thread.request().header;
                header.target = target.key().id();
                header.code = code;
                header.flags = flags;
                header.name = name;
                if ((flags & IBinder.FLAG_ONEWAY) != 0) {
                    sendOneway(connection, target, request, thread, deadline);
                    return true;
                }
                if (reply != null) {
                    return callTwoWay(connection, target, request, reply, thread, deadline);
                }
                try (Parcel unwanted = Parcel.obtain()) {
                    return callTwoWay(connection, target, request, unwanted, thread, deadline);
                }
            } finally {
                connection.channel().release();
                Flight.end(flight, target.owner(), target.key().id(), code, flags, size);
            }
        } finally {
            target.unpin();
        }
    }

    private static void sendOneway(
            Connection connection, Ref target, ParcelBuffer data, BinderThread thread, long deadline)
            throws RemoteException {
        Outgoing message = thread.request();
        Header header = message.header;
        header.callId = Header.ONEWAY;
        header.chain = 0;
        header.depth = 0;
        header.nice = 0;
        message.load(data, connection);
        connection.outbox().sendCall(message, target, thread, deadline);
        connection.process().log().record(false, connection.peer(), header);
    }

    private static boolean callTwoWay(
            Connection connection, Ref target, ParcelBuffer data, Parcel reply, BinderThread thread, long deadline)
            throws RemoteException {
        ParcelBuffer.of(reply).checkLive();
        LocalProcess process = connection.process();
        checkAllowed(process, thread, deadline);
        Header header = thread.request().header;
        long chain = thread.chain();
        header.chain = chain;
        header.depth = thread.depth();
        int entered = process.chains().enter(chain, thread.mailbox());
        try {
            Connection neighbour = connection.directNeighbour();
            if (neighbour != null && DirectCall.isAllowed(neighbour, thread)) {
                return DirectCall.run(connection, neighbour, data, reply, thread);
            }
            return exchange(connection, target, data, reply, thread, deadline);
        } catch (ProtocolException violation) {
            connection.onViolation(violation);
            throw connection.peer().deadException();
        } finally {
            process.chains().leave(chain, thread.mailbox(), entered);
        }
    }

    private static boolean exchange(
            Connection connection, Ref target, ParcelBuffer data, Parcel reply, BinderThread thread, long deadline)
            throws RemoteException {
        CallTable calls = connection.calls();
        Signals signals = connection.channel().signals();
        Outgoing message = thread.request();
        Call call = calls.open(Outgoing.fitsSlot(data));
        boolean abandoned = false;
        try {
            boolean needsBell = needsBell(signals, connection.peer(), thread);
            message.header.callId = call.id;
            message.header.nice = thread.priority().forCall(needsBell);
            message.load(data, connection);
            connection.outbox().sendCall(message, target, thread, deadline);
            call.sent = true;
            call.buffer = message.takeBuffer();
            if (needsBell && call.hasSlot()) {
                signals.ring();
                thread.spinner().expectCompany();
            }
            connection.process().log().record(false, connection.peer(), message.header);
            if (!ReplyWait.await(connection, call, reply, thread, deadline)) {
                abandoned = calls.abandon(call, target);
                if (abandoned || !calls.isAnswered(call)) {
                    throw noReply(connection.peer());
                }
            }
            return takeReply(calls, call, reply, thread.replyHeader());
        } finally {
            if (!abandoned) {
                calls.end(call);
            }
        }
    }

    /** A peer whose call we are serving is waiting for us, and watches its slots meanwhile. */
    static boolean needsBell(Signals signals, Peer peer, BinderThread thread) {
        return !signals.peerPolls() && (thread.depth() == 0 || thread.identity().caller() != peer);
    }

    static RemoteException noReply(Peer peer) {
        return peer.isDead() ? peer.deadException() : Deadlines.ended("a reply from " + peer);
    }

    static boolean takeReply(CallTable calls, Call call, Parcel reply, Header header) throws RemoteException {
        ParcelBuffer buffer = ParcelBuffer.of(reply);
        // A nested handler may have recycled it.
        buffer.checkLive();
        Message message = call.reply;
        if (message == null) {
            calls.takeSlotReply(call, header, buffer);
        } else if (message.refusal() != null) {
            throw Status.failed(message.refusal());
        } else {
            call.reply = null;
            header.copyFrom(message.header);
            message.consumeReply(buffer);
        }
        return outcome(header, reply);
    }

    static boolean outcome(Header answer, Parcel reply) throws RemoteException {
        if (answer.isSensitive()) {
            ParcelBuffer.of(reply).markSensitive();
        }
        return !Status.isStatus(answer.flags) || Status.outcome(answer.flags, answer.code, reply);
    }

    private static void checkAllowed(LocalProcess process, BinderThread thread, long deadline) throws RemoteException {
        ProcessConfig.CallRestriction restriction = process.config().callRestriction();
        if (restriction != ProcessConfig.CallRestriction.NONE) {
            IllegalStateException misuse =
                    new IllegalStateException("A two-way call in a process that is restricted to oneway calls");
            if (restriction == ProcessConfig.CallRestriction.FATAL_IF_NOT_ONEWAY) {
                throw misuse;
            }
            Log.warn("Call restriction broken", misuse);
        }
        if (thread.depth() >= Limits.DEPTH) {
            throw Status.tooDeep();
        }
        if (Deadlines.isOver(deadline)) {
            throw Deadlines.ended("a call to start");
        }
    }
}

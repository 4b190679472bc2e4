package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.calls.callee.Inbox;
import io.jbinder.engine.internal.calls.callee.Message;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Chains;
import io.jbinder.engine.internal.flow.Outbox;
import io.jbinder.engine.internal.flow.Outgoing;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.journal.Flight;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.transport.Waits;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.Signals;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Log;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The calls to one peer that take a parcel, from {@code transact} to its return. Any thread may call. */
public final class Caller {
    // A Route copies these.
    final Peer peer;
    final Channel channel;
    final Signals signals;
    final Outbox outbox;
    final CallTable calls;
    final ReplyWait replyWait;
    final Chains chains;
    final TransactionLog log;
    final ProcessConfig.CallRestriction restriction;
    final Duration callTimeout;

    private final Supplier<@Nullable DirectCall> directCalls;

    /** The supplier gives null unless the peer is in this JVM and wants its calls run on their callers' threads. */
    public Caller(
            Peer peer,
            Channel channel,
            Outbox outbox,
            Inbox inbox,
            CallTable calls,
            Supplier<@Nullable DirectCall> directCalls,
            Chains chains,
            TransactionLog log,
            ProcessConfig config) {
        this.peer = peer;
        this.channel = channel;
        this.signals = channel.signals();
        this.outbox = outbox;
        this.calls = calls;
        this.replyWait = new ReplyWait(peer, channel, outbox, inbox, calls, config.waitMode());
        this.directCalls = directCalls;
        this.chains = chains;
        this.log = log;
        this.restriction = config.callRestriction();
        this.callTimeout = config.callTimeout();
    }

    /** The thread's request has its target, code, flags and name. The caller has a pin on the target. */
    boolean transact(Ref target, ParcelBuffer data, @Nullable Parcel reply, BinderThread thread, long deadline)
            throws RemoteException {
        if (!channel.retain()) {
            throw peer.deadException();
        }
        Object flight = Flight.beginCall();
        Header header = thread.request().header;
        int code = header.code;
        int flags = header.flags;
        int size = data.size();
        try {
            if ((flags & IBinder.FLAG_ONEWAY) != 0) {
                sendOneway(target, data, thread, deadline);
                return true;
            }
            if (reply != null) {
                return callTwoWay(target, data, reply, thread, deadline);
            }
            try (Parcel unwanted = Parcel.obtain()) {
                return callTwoWay(target, data, unwanted, thread, deadline);
            }
        } finally {
            channel.release();
            Flight.end(flight, peer.pid(), target.key().id(), code, flags, size);
        }
    }

    @Nullable
    DirectCall direct() {
        return directCalls.get();
    }

    /** As {@link CallTable#keepPinned}. */
    void keepPinned(Ref target) {
        calls.keepPinned(target);
    }

    private void sendOneway(Ref target, ParcelBuffer data, BinderThread thread, long deadline) throws RemoteException {
        Outgoing message = thread.request();
        Header header = message.header;
        header.callId = Header.ONEWAY;
        header.chain = 0;
        header.depth = 0;
        header.nice = 0;
        message.load(data, outbox);
        outbox.sendCall(message, target, thread, deadline);
        log.record(false, peer.pid(), header);
    }

    private boolean callTwoWay(Ref target, ParcelBuffer data, Parcel reply, BinderThread thread, long deadline)
            throws RemoteException {
        ParcelBuffer.of(reply).checkLive();
        checkAllowed(thread, deadline);
        Header header = thread.request().header;
        long chain = thread.chain();
        header.chain = chain;
        header.depth = thread.depth();
        int entered = chains.enter(chain, thread.mailbox());
        try {
            DirectCall direct = direct();
            if (direct != null && direct.isAllowed(thread)) {
                return direct.run(data, reply, thread);
            }
            return exchange(target, data, reply, thread, deadline);
        } catch (ProtocolException violation) {
            peer.expel(violation);
            throw peer.deadException();
        } finally {
            chains.leave(chain, thread.mailbox(), entered);
        }
    }

    private boolean exchange(Ref target, ParcelBuffer data, Parcel reply, BinderThread thread, long deadline)
            throws RemoteException {
        Outgoing message = thread.request();
        Call call = calls.open(Outgoing.fitsSlot(data));
        boolean abandoned = false;
        try {
            boolean needsBell = needsBell(signals, peer, thread);
            message.header.callId = call.id;
            message.header.nice = thread.priority().forCall(needsBell);
            message.load(data, outbox);
            outbox.sendCall(message, target, thread, deadline);
            call.sent = true;
            call.buffer = message.takeBuffer();
            if (needsBell && call.hasSlot()) {
                signals.ring();
                thread.spinner().expectCompany();
            }
            log.record(false, peer.pid(), message.header);
            if (!replyWait.await(call, reply, thread, deadline)) {
                abandoned = calls.abandon(call, target);
                if (abandoned || !calls.isAnswered(call)) {
                    throw noReply(peer);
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
        return peer.isDead() ? peer.deadException() : Waits.ended("a reply from " + peer);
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

    private void checkAllowed(BinderThread thread, long deadline) throws RemoteException {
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
            throw Waits.ended("a call to start");
        }
    }
}

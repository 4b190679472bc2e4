package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.calls.callee.Inbox;
import io.jbinder.engine.internal.calls.callee.Message;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Chains;
import io.jbinder.engine.internal.calls.thread.Frame;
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
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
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
    private final AtomicInteger resultsOwed = new AtomicInteger();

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

    /** Whether the peer waits for the result of a future of this process. */
    public boolean owesResults() {
        return resultsOwed.get() != 0;
    }

    /** The thread's request has its target, code, flags and name. The caller has a pin on the target. */
    boolean transact(Ref target, ParcelBuffer data, @Nullable Parcel reply, BinderThread thread, long deadline)
            throws RemoteException {
        if (peer.isDead() || !channel.retain()) {
            throw peer.deadException();
        }
        Header header = thread.request().header;
        int code = header.code;
        int flags = header.flags;
        int size = data.size();
        Object flight = null;
        try {
            flight = Flight.beginCall();
            if ((flags & IBinder.FLAG_ONEWAY) != 0) {
                sendOneway(target, data, thread, deadline);
                return true;
            }
            try (Parcel unwanted = reply == null ? Parcel.obtain() : null) {
                Parcel answer = reply != null ? reply : Objects.requireNonNull(unwanted);
                callTwoWay(target, data, answer, thread, deadline);
                Frame served = thread.served();
                return (served != null && served.relays())
                        || outcome(thread.replyHeader(), answer, direct() == null ? deadline : Deadlines.NONE);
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

    void countResultsOwed(int delta) {
        resultsOwed.addAndGet(delta);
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
        header.deadline = Deadlines.NONE;
        header.depth = 0;
        header.nice = 0;
        try {
            message.load(data, outbox);
            outbox.sendCall(message, target, thread, deadline);
        } catch (Error e) {
            peer.fail(e);
            throw e;
        }
        log.record(false, peer.pid(), header);
    }

    /** Leaves the reply in its parcel, and its header in the thread's. */
    private void callTwoWay(Ref target, ParcelBuffer data, Parcel reply, BinderThread thread, long deadline)
            throws RemoteException {
        ParcelBuffer.of(reply).checkLive();
        checkAllowed(thread, deadline);
        Header header = thread.request().header;
        long chain = thread.chain();
        header.chain = chain;
        header.deadline = deadline;
        header.depth = thread.depth();
        int entered = chains.enter(chain, thread.mailbox());
        try {
            DirectCall direct = direct();
            if (direct != null && direct.isAllowed(thread)) {
                direct.run(data, reply, thread);
            } else {
                exchange(target, data, reply, thread, deadline);
            }
        } catch (ProtocolException violation) {
            peer.expel(violation);
            throw peer.deadException();
        } catch (Error e) {
            peer.fail(e);
            throw e;
        } finally {
            chains.leave(chain, thread.mailbox(), entered);
        }
    }

    private void exchange(Ref target, ParcelBuffer data, Parcel reply, BinderThread thread, long deadline)
            throws RemoteException {
        Outgoing message = thread.request();
        Call call = calls.open(Outgoing.fitsSlot(data));
        boolean abandoned = false;
        try {
            // Read after the claim: a slot that an error has freed may still be in use.
            if (peer.isDead()) {
                throw peer.deadException();
            }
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
                    throw noReply(peer, abandoned);
                }
            }
            takeReply(calls, call, reply, thread.replyHeader());
        } catch (Error e) {
            // Before the slot is given up.
            peer.fail(e);
            throw e;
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

    /** A call that was abandoned may have had its reply since, so a death that follows says nothing about it. */
    static RemoteException noReply(Peer peer, boolean abandoned) {
        return !abandoned ? peer.deadException() : Waits.ended("a reply from " + peer);
    }

    static void takeReply(CallTable calls, Call call, Parcel reply, Header header) throws RemoteException {
        ParcelBuffer buffer = ParcelBuffer.of(reply);
        // A nested handler may have recycled it.
        ParcelBuffer wanted = buffer.isLive() ? buffer : null;
        Message message = call.reply;
        if (message == null) {
            calls.takeSlotReply(call, header, wanted);
        } else if (message.refusal() != null) {
            throw Status.failed(message.refusal());
        } else {
            call.reply = null;
            header.copyFrom(message.header);
            message.consumeReply(wanted);
        }
        buffer.checkLive();
    }

    /** What a status throws is the callee's word, even an Error, and no trouble of the engine's. */
    static boolean outcome(Header answer, Parcel reply) throws RemoteException {
        if (answer.isSensitive()) {
            ParcelBuffer.of(reply).markSensitive();
        }
        return !Status.isStatus(answer.flags) || Status.outcome(answer.flags, answer.code, reply);
    }

    /** A handler that inherited the deadline fails just after it, and that must not race with the caller's timeout. */
    static boolean outcome(Header answer, Parcel reply, long deadline) throws RemoteException {
        try {
            return outcome(answer, reply);
        } catch (RemoteException e) {
            if (e.getClass() != RemoteException.class || Deadlines.nanosLeft(deadline) > 0) {
                throw e;
            }
            RemoteException late = new CallTimeoutException("The deadline passed, and the handler failed after it");
            late.addSuppressed(e);
            throw late;
        }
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

package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.calls.thread.Admission;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Chains;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.calls.thread.Mailbox;
import io.jbinder.engine.internal.calls.thread.Notice;
import io.jbinder.engine.internal.calls.thread.Scheduler;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.flow.Allowance;
import io.jbinder.engine.internal.flow.Congestion;
import io.jbinder.engine.internal.flow.Outbox;
import io.jbinder.engine.internal.flow.Payloads;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.flow.Replies;
import io.jbinder.engine.internal.flow.SlotSender;
import io.jbinder.engine.internal.objects.Expectant;
import io.jbinder.engine.internal.objects.IncomingObjects;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.objects.Relay;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.InterfaceNames;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.os.Self;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes one peer's {@link Message}s to the thread that should run them, and answers them. Any thread may call. */
final class Dispatcher {
    private final Peer peer;
    private final Channel channel;
    private final Slots slots;
    private final InterfaceNames names;
    private final Payloads payloads;
    private final Congestion congestion;
    private final SlotSender slotSender;
    private final Replies replies;
    private final Allowance allowance;
    private final MessagePool pool;
    private final Chains chains;
    private final Invoker invoker;
    private final Scheduler scheduler;
    private final Admission admission;
    private final WaitingCalls waiting;

    Dispatcher(
            Peer peer,
            Channel channel,
            Outbox outbox,
            Payloads payloads,
            Allowance allowance,
            MessagePool pool,
            WaitingCalls waiting,
            Reception process) {
        this.peer = peer;
        this.channel = channel;
        this.slots = channel.slots();
        this.names = channel.names();
        this.payloads = payloads;
        this.congestion = outbox.congestion();
        this.slotSender = outbox.slotSender();
        this.replies = new Replies(peer, outbox);
        this.allowance = allowance;
        this.pool = pool;
        this.chains = process.chains();
        this.invoker = process.invoker();
        this.scheduler = process.scheduler();
        this.admission = process.admission();
        this.waiting = waiting;
    }

    /**
     * Finds a call its way. Returns work for the pool, or null if it waits in a lane or a mailbox, or has been
     * answered.
     * If this throws, the call is given up, and the channel must close.
     */
    @Nullable
    Work accept(Message call, @Nullable Node target) {
        try {
            return route(call, target);
        } catch (RuntimeException | Error e) {
            call.dropObjects();
            channel.release();
            throw e;
        }
    }

    @Nullable
    Mailbox waiterFor(Message call) {
        return chains.waiter(call.header.chain);
    }

    void submit(Work work) {
        scheduler.submit(work);
    }

    /** Runs the call, replies to it, and ends it. False if an error in the engine has cost the peer its channel. */
    boolean serve(Message call, BinderThread thread, boolean mayHoldBack) {
        // The message itself may be in use for another call by the time that an error is caught.
        IncomingObjects carried = call.objects;
        boolean ends = true;
        try {
            if (mayHoldBack && congestion.holdsBack() && congestion.holdBack(call::submit)) {
                ends = false;
            } else if (call.header.isOneway() || waiting.isWanted(call.header.callId)) {
                run(call, thread);
            } else {
                refuse(call, Status.failed("The call did not run, because its caller had given up"));
            }
            return true;
        } catch (RuntimeException | Error e) {
            peer.fail(e);
            if (carried != null) {
                carried.close();
            }
            return false;
        } finally {
            if (ends) {
                channel.release();
            }
        }
    }

    void serveNested(Message call, BinderThread thread) {
        admission.enter();
        serve(call, thread, false);
        admission.leave();
    }

    /** Ends and answers a {@link PlainCall} whose stub did not leave a reply in its slot. */
    void finish(Message call, Frame frame, Binder binder, String descriptor, @Nullable Throwable thrown) {
        frame.enter(call.header);
        invoker.finish(frame, peer, binder, call.header, descriptor, thrown);
        answer(call, frame);
    }

    /** For a call whose channel is closing, so nothing need be given back to its sender. */
    void discard(Message call) {
        call.dropObjects();
        channel.release();
    }

    void consumeReply(Message reply, @Nullable ParcelBuffer parcel) {
        deliver(reply, parcel, true);
        pool.giveBack(reply);
    }

    private @Nullable Work route(Message call, @Nullable Node target) {
        if (call.node != target) {
            call.node = target;
        }
        RemoteException refusal = Invoker.refusal(target, call.header, call.refusal());
        if (refusal != null) {
            return turnAway(call, refusal);
        }
        Node accepted = Objects.requireNonNull(target);
        if (call.header.isOneway()) {
            call.keptTarget = accepted.binder();
            return OnewayLane.of(accepted).add(call);
        }
        Mailbox waiter = call.header.depth == 0 ? null : waiterFor(call);
        if (!admission.admits(waiter != null || accepted.isSystem())) {
            return turnAway(call, Status.shuttingDown("pid " + Self.PID));
        }
        if (call.header.code == IBinder.PING_TRANSACTION && !(accepted.binder() instanceof Relay)) {
            answerPing(call, accepted);
            channel.release();
            return null;
        }
        waiting.add(call);
        if (waiter == null) {
            return call;
        }
        waiter.post(call);
        return null;
    }

    private @Nullable Work turnAway(Message call, RemoteException why) {
        Binder target = call.header.isOneway() && call.node != null ? call.node.binder() : null;
        refuse(call, why);
        if (target instanceof Expectant expectant) {
            scheduler.submit(new Notice(() -> expectant.onLost(why), false));
        }
        channel.release();
        return null;
    }

    /** A ping runs none of the user's code, so whoever reads it answers it, and it waits for no thread. */
    private void answerPing(Message call, Node target) {
        long callId = call.header.callId;
        invoker.logPing(peer, target, call.header);
        deliver(call, null, false);
        end(call);
        replies.acknowledge(callId);
    }

    private void run(Message call, BinderThread thread) {
        Frame frame = thread.enterFrame(call.header);
        try {
            invoker.run(thread, frame, peer, Objects.requireNonNull(call.node), call.header, open(call, frame));
            answer(call, frame);
        } finally {
            thread.leaveFrame();
        }
    }

    private void answer(Message call, Frame frame) {
        long callId = call.header.callId;
        // The request is let go of before the reply leaves, since the reply frees it.
        frame.closeRequest();
        end(call);
        if (frame.result().isInPlace()) {
            slotSender.postReplyInPlace(callId, frame.result().size());
        } else if (callId != Header.ONEWAY) {
            replies.send(frame.answer(), frame.replyBuffer());
        }
    }

    /** Returns the call's descriptor if it is opened in place, as all are that have a name. Those have slots. */
    private @Nullable String open(Message call, Frame frame) {
        Header header = call.header;
        if (header.name == InterfaceNames.NONE) {
            frame.openParcels(header, !header.isOneway() && !header.isSensitive());
            deliver(call, frame.dataBuffer(), header.isOneway());
            return null;
        }
        int slot = Header.slotOf(header.callId);
        frame.openInPlace(
                Slots.payload(slots.callAddress(slot)), header.size, Slots.payload(slots.ownReplyAddress(slot)), true);
        return names.descriptorOf(header.name);
    }

    private void refuse(Message call, RemoteException why) {
        long callId = call.header.callId;
        invoker.logRefusal(peer, call.node, call.header, why);
        deliver(call, null, callId == Header.ONEWAY);
        end(call);
        // A caller whose channel is closing must hear of that, and not that it gave up.
        if (callId != Header.ONEWAY && !waiting.isClosing()) {
            replies.fail(callId, why);
        }
    }

    private void deliver(Message message, @Nullable ParcelBuffer parcel, boolean freesBuffer) {
        Header header = message.header;
        IncomingObjects carried = message.objects;
        if (carried != null) {
            message.objects = null;
            allowance.uncountObjects(header);
        }
        try {
            if (!header.isInline()) {
                payloads.deliver(header, parcel, freesBuffer);
            } else if (parcel != null && message.home != null) {
                Slots.copyCall(slots.callAddress(Header.slotOf(header.callId)), header.size, parcel);
            } else if (parcel != null) {
                message.inline.copyTo(parcel, header.size);
            }
            if (carried != null && parcel != null) {
                carried.moveTo(parcel);
            }
        } finally {
            if (carried != null) {
                carried.close();
            }
        }
    }

    /** From here on the message may be in use for the peer's next call. */
    private void end(Message call) {
        if (call.home != null) {
            call.home.endTurn(call.header.callId);
            return;
        }
        call.keptTarget = null;
        if (call.header.isOneway()) {
            allowance.uncountOneways(Limits.onewayCharge(call.header.footprint()));
        } else {
            waiting.forget(call.header.callId);
            allowance.uncountTwoWay();
        }
        pool.giveBack(call);
    }
}

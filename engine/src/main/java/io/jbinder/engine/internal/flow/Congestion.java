package io.jbinder.engine.internal.flow;

import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.ProcessConfig.WaitMode;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.engine.internal.transport.Waits;
import io.jbinder.engine.internal.wire.Departure;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Signals;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Log;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * What happens when a peer has no room. A caller waits its turn. A serving thread does not, or two processes that
 * serve each other could both stand still: its replies and oneway calls are deferred in private memory.
 *
 * <p>Its state is guarded by the outbox's monitor. Callers have retained the channel.
 */
public final class Congestion {

    /** More than a correct peer can await, even with the few that have just been sent and are still counted. */
    private static final int MAX_DEFERRED_REPLIES = Limits.OPEN_CALLS + 2 * SegmentLayout.SLOT_COUNT;

    /**
     * A peer that finishes this many oneway calls within one spin will soon read its ring. A bell would only move the
     * ring into its heap, where a long queue runs slower.
     */
    private static final int BRISK_ONEWAYS = 32;

    private static final long CLAIM_NAP_NS = 10_000;

    private final Peer peer;
    private final Signals signals;
    private final Feedback feedback;
    private final WaitMode waitMode;
    private final Outbox outbox;
    private final Lines lines;
    private final long deferredLimit;
    private final int regionSize;

    private List<Runnable> heldBack = new ArrayList<>(0);
    private int sleepers;
    private long deferredOneways;
    private long deferredReplies;
    private int deferredReplyCount;
    /** The deferred oneway calls have gone into the will, so no more may be deferred, and none sent. */
    private boolean bequeathed;

    private volatile boolean wantsRoom;
    private volatile boolean holdsBack;

    Congestion(
            Peer peer,
            Outbox outbox,
            Signals signals,
            Lines lines,
            Feedback feedback,
            WaitMode waitMode,
            int regionSize) {
        this.peer = peer;
        this.signals = signals;
        this.feedback = feedback;
        this.waitMode = waitMode;
        this.outbox = outbox;
        this.lines = lines;
        this.regionSize = regionSize;
        this.deferredLimit = Limits.deferredBytes(regionSize);
    }

    public boolean holdsBack() {
        return holdsBack;
    }

    /** Keeps a peer's call from running while too many of its replies are deferred. It is submitted again later. */
    public boolean holdBack(Runnable resubmit) {
        synchronized (outbox) {
            return holdsBack && heldBack.add(resubmit);
        }
    }

    /** Sends what now fits, and wakes the callers whose turn it is. */
    public void onRoom() {
        if (!wantsRoom) {
            return;
        }
        try {
            if (outbox.flushBacklog()) {
                signals.ring();
            }
        } catch (ProtocolException violation) {
            peer.expel(violation);
        }
        for (int line = 0; line < lines.count(); line++) {
            while (advance(line)) {
                // Until the line is empty, or its first message must wait.
            }
        }
        synchronized (outbox) {
            publishWish();
        }
        resubmitHeldBack();
    }

    void sendLater(Outgoing call, Pin target, Sender thread, long deadline) throws RemoteException {
        Patience patience = call.isOneway() ? thread.patience() : Patience.WAIT;
        if (tryReserve(call, patience)) {
            call.answers = patience.answers();
            defer(call, target);
            // A shutdown waits for a peer that wants room, but may have looked before this one did.
            if (signals.peerDeparture() >= Departure.SEALED) {
                throw peer.missedException();
            }
            return;
        }
        if (!patience.mayWait()) {
            throw new CallTimeoutException("No room in " + peer + ", which has fallen behind or is stopped");
        }
        synchronized (outbox) {
            call.waiter = Thread.currentThread();
            lines.add(call);
            outbox.shutOnewayWindow();
        }
        try {
            awaitTurn(call, thread.spinner(), deadline);
        } finally {
            synchronized (outbox) {
                lines.remove(call);
            }
            onRoom();
        }
    }

    void deferReply(Outgoing reply) throws RemoteException {
        synchronized (outbox) {
            account(reply, 1);
        }
        defer(reply, null);
    }

    /** Takes the deferred oneway calls out of the running, once none is being sent, and returns them in order. */
    List<Outgoing> bequeath() {
        while (true) {
            synchronized (outbox) {
                bequeathed = true;
                Outgoing first = lines.firstOneway();
                if (first == null || !first.claimed) {
                    List<Outgoing> calls = lines.all();
                    calls.removeIf(message -> !message.isOneway() || message.waiter != null);
                    return calls;
                }
            }
            // Its sender waits for nothing.
            LockSupport.parkNanos(this, CLAIM_NAP_NS);
        }
    }

    /** Asks the peer to ring when it frees room, makes it read its ring, and looks for room once more. */
    void askForRoom() {
        synchronized (outbox) {
            publishWish();
        }
        signals.ring();
        feedback.sweepRing();
        onRoom();
    }

    /** It may be called again after an error. */
    void close() {
        List<Outgoing> dropped;
        synchronized (outbox) {
            dropped = lines.all();
            for (int i = 0; i < dropped.size(); i++) {
                LockSupport.unpark(dropped.get(i).waiter);
            }
            dropped.removeIf(message -> message.waiter != null || message.claimed);
            for (int i = 0; i < dropped.size(); i++) {
                lines.remove(dropped.get(i));
            }
            holdsBack = false;
        }
        for (int i = 0; i < dropped.size(); i++) {
            dropped.get(i).dispose(false);
        }
        resubmitHeldBack();
    }

    /** Counts a oneway call as deferred, if it may be. */
    private boolean tryReserve(Outgoing call, Patience patience) {
        synchronized (outbox) {
            // Bytes may pass the limit by one call, but the receiver holds descriptors to it.
            boolean allowed = deferredOneways + descriptorCost(call) < patience.deferredLimit(regionSize);
            if (allowed) {
                account(call, 1);
            }
            return allowed;
        }
    }

    /** For a message that has been counted. */
    private void defer(Outgoing message, @Nullable Pin target) throws RemoteException {
        Outgoing copy;
        try {
            copy = message.detach(target);
        } catch (UncheckedIOException e) {
            synchronized (outbox) {
                account(message, -1);
            }
            throw Status.failed("Cannot keep descriptors for " + peer + ": " + e.getMessage());
        }
        boolean kept;
        boolean tooMany;
        synchronized (outbox) {
            tooMany = deferredReplyCount > MAX_DEFERRED_REPLIES;
            kept = !peer.isDead() && !bequeathed;
            if (kept) {
                lines.add(copy);
                outbox.shutOnewayWindow();
            }
        }
        if (!kept) {
            copy.dispose(false);
            throw peer.isDead() ? peer.deadException() : new DeadObjectException("This process is closing");
        }
        if (tooMany) {
            // Holding its calls back has not helped: those that are refused never come to that.
            peer.expel(new ProtocolException("more calls than it may have waiting"));
        } else {
            askForRoom();
        }
    }

    private void awaitTurn(Outgoing call, Spinner spinner, long deadline) throws RemoteException {
        spinner.begin(waitMode);
        boolean sleeps = false;
        long finished = onewaysFinished();
        try {
            while (!outbox.trySend(call)) {
                if (peer.isDead()) {
                    throw peer.deadException();
                }
                if (Deadlines.isOver(deadline)) {
                    throw Waits.ended("room in " + peer);
                }
                if (sleeps) {
                    Deadlines.park(this, deadline);
                } else if (!spinner.spin()) {
                    long before = finished;
                    finished = onewaysFinished();
                    sleeps = !call.isOneway() || finished - before < BRISK_ONEWAYS;
                    if (sleeps) {
                        countSleeper(1);
                        askForRoom();
                    } else {
                        spinner.begin(waitMode);
                    }
                }
            }
            spinner.end();
        } finally {
            if (sleeps) {
                countSleeper(-1);
            }
        }
    }

    private long onewaysFinished() {
        return Limits.onewayCount(signals.peerOnewaysDone());
    }

    /** Returns whether a deferred message has left the line. */
    private boolean advance(int line) {
        Outgoing first;
        synchronized (outbox) {
            first = lines.first(line);
            if (first == null || (bequeathed && first.isOneway())) {
                return false;
            }
            if (first.waiter != null) {
                LockSupport.unpark(first.waiter);
                return false;
            }
            first.retry = first.claimed;
            if (first.claimed) {
                return false;
            }
            first.claimed = true;
        }
        return sendDeferred(first);
    }

    private boolean sendDeferred(Outgoing message) {
        RemoteException failure = null;
        try {
            if (!sendWhileRoomComes(message)) {
                return false;
            }
        } catch (RemoteException e) {
            failure = e;
        } catch (RuntimeException | Error e) {
            // Nobody knows whether it has gone, and it is no fault of the thread that came by.
            peer.fail(e);
        }
        if (failure != null && message.answers && !peer.isDead()) {
            empty(message);
            Log.warn("The result of a future could not be sent to " + peer, failure);
            return true;
        }
        synchronized (outbox) {
            lines.remove(message);
            account(message, -1);
        }
        message.dispose(failure == null);
        if (failure != null && message.isReply) {
            new Replies(peer, outbox).fail(message.header.callId, failure);
        } else if (failure != null && !peer.isDead()) {
            Log.warn("A oneway call to " + peer + " is lost", failure);
        }
        return true;
    }

    /** False, and the claim is given up, if the message must go on waiting. */
    private boolean sendWhileRoomComes(Outgoing message) throws RemoteException {
        while (!outbox.trySend(message)) {
            synchronized (outbox) {
                if (peer.isDead()) {
                    throw peer.deadException();
                }
                // Room may have come while the message was claimed.
                if (!message.retry) {
                    message.claimed = false;
                    return false;
                }
                message.retry = false;
            }
        }
        return true;
    }

    /** An empty result fails its future, where no result would leave it waiting. */
    private void empty(Outgoing result) {
        synchronized (outbox) {
            account(result, -1);
        }
        result.empty();
        synchronized (outbox) {
            account(result, 1);
            result.claimed = false;
        }
    }

    /** Descriptors are scarcer than bytes: one full message of them uses up nearly the whole limit. */
    private long descriptorCost(Outgoing message) {
        // A oneway call may end in the will, and then takes room in the socket whether or not the peer reads.
        int descriptors = message.isReply ? message.header.descriptors : Region.descriptorCharge(message.header);
        return descriptors * ((deferredLimit - 1) / Limits.DESCRIPTORS);
    }

    private void account(Outgoing message, int sign) {
        long cost = message.deferredCost() + descriptorCost(message);
        if (message.isReply) {
            deferredReplies += sign * cost;
            deferredReplyCount += sign;
        } else {
            deferredOneways += sign * cost;
        }
        holdsBack = deferredReplies > deferredLimit && !peer.isDead();
    }

    private void countSleeper(int delta) {
        synchronized (outbox) {
            sleepers += delta;
            publishWish();
        }
    }

    private void publishWish() {
        boolean wanted = sleepers > 0 || deferredOneways + deferredReplies > 0 || outbox.hasBacklog();
        if (wanted != wantsRoom) {
            wantsRoom = wanted;
            signals.setWantsRoom(wanted);
        }
    }

    private void resubmitHeldBack() {
        List<Runnable> calls;
        synchronized (outbox) {
            if (holdsBack || heldBack.isEmpty()) {
                return;
            }
            calls = heldBack;
            heldBack = new ArrayList<>(0);
        }
        for (int i = 0; i < calls.size(); i++) {
            calls.get(i).run();
        }
    }
}

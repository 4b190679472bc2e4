package io.jbinder.engine.internal.flow;

import io.jbinder.engine.ProcessConfig.WaitMode;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.engine.internal.transport.Waits;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Signals;
import io.jbinder.engine.internal.wire.Status;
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
    private static final int MIN_DEFERRED_LIMIT = 16 << 20;

    /** More than a correct peer can await, even with the few that have just been sent and are still counted. */
    private static final int MAX_DEFERRED_REPLIES = Limits.OPEN_CALLS + 2 * SegmentLayout.SLOT_COUNT;

    /**
     * A peer that finishes this many oneway calls within one spin will soon read its ring. A bell would only move the
     * ring into its heap, where a long queue runs slower.
     */
    private static final int BRISK_ONEWAYS = 32;

    private final Peer peer;
    private final Signals signals;
    private final Feedback feedback;
    private final WaitMode waitMode;
    private final Outbox outbox;
    private final Lines lines;
    private final long deferredLimit;
    private final List<Runnable> heldBack = new ArrayList<>(0);
    private int sleepers;
    private long deferredOneways;
    private long deferredReplies;
    private int deferredReplyCount;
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
        this.deferredLimit = Math.max(MIN_DEFERRED_LIMIT, regionSize);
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
        boolean mayDefer;
        synchronized (outbox) {
            mayDefer = call.isOneway() && thread.isServing() && deferredOneways < deferredLimit;
        }
        if (mayDefer) {
            defer(call, target);
            return;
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

    void defer(Outgoing message, @Nullable Pin target) throws RemoteException {
        Outgoing copy;
        try {
            copy = message.detach(target);
        } catch (UncheckedIOException e) {
            throw Status.failed("Cannot keep descriptors for " + peer + ": " + e.getMessage());
        }
        boolean dead;
        boolean tooMany;
        synchronized (outbox) {
            tooMany = deferredReplyCount > MAX_DEFERRED_REPLIES;
            dead = peer.isDead();
            if (!dead) {
                lines.add(copy);
                account(copy, 1);
                outbox.shutOnewayWindow();
            }
        }
        if (dead) {
            copy.dispose(false);
            throw peer.deadException();
        }
        if (tooMany) {
            // Holding its calls back has not helped: those that are refused never come to that.
            peer.expel(new ProtocolException("more calls than it may have waiting"));
        } else {
            askForRoom();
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

    void close() {
        List<Outgoing> dropped = new ArrayList<>();
        synchronized (outbox) {
            for (Outgoing message : lines.all()) {
                if (message.waiter != null) {
                    LockSupport.unpark(message.waiter);
                } else if (!message.claimed) {
                    lines.remove(message);
                    dropped.add(message);
                }
            }
            holdsBack = false;
        }
        dropped.forEach(message -> message.dispose(false));
        resubmitHeldBack();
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
            if (first == null) {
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
        } catch (RemoteException e) {
            failure = e;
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

    private void account(Outgoing message, int sign) {
        // Descriptors are scarcer than bytes: one full message of them uses up the whole limit.
        long cost = message.deferredCost() + message.header.descriptors * (deferredLimit / Limits.DESCRIPTORS);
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
            calls = List.copyOf(heldBack);
            heldBack.clear();
        }
        calls.forEach(Runnable::run);
    }
}

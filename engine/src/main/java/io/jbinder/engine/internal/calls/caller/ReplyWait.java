package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.calls.callee.Inbox;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Mailbox;
import io.jbinder.engine.internal.flow.Outbox;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Signals;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.jvm.Deadlines;
import org.jspecify.annotations.Nullable;

/**
 * A caller's wait for one peer's reply. Meanwhile it serves nested calls, and sees to it that its own call is picked
 * up.
 */
final class ReplyWait {
    /** How long a call may lie in its slot, behind a looper that is busy, before another looper is woken for it. */
    private static final long PATIENCE_NS = 2_000;

    private final Peer peer;
    private final Slots slots;
    private final Signals signals;
    private final Outbox outbox;
    private final Inbox inbox;
    private final CallTable calls;
    private final ProcessConfig.WaitMode mode;

    ReplyWait(Peer peer, Channel channel, Outbox outbox, Inbox inbox, CallTable calls, ProcessConfig.WaitMode mode) {
        this.peer = peer;
        this.slots = channel.slots();
        this.signals = channel.signals();
        this.outbox = outbox;
        this.inbox = inbox;
        this.calls = calls;
        this.mode = mode;
    }

    /** False if the peer has died, the deadline has passed or the thread was interrupted. */
    boolean await(Call call, @Nullable Parcel reply, BinderThread thread, long deadline) {
        long replyHeader = call.hasSlot() ? slots.replyAddress(call.slot) : 0;
        return awaitBriefly(call, replyHeader, thread) || awaitPatiently(call, reply, thread, deadline);
    }

    /** Begins the wait, and watches the reply's slot alone for the first moments. True if the reply came there. */
    boolean awaitBriefly(Call call, long replyHeader, BinderThread thread) {
        Spinner spinner = thread.spinner();
        spinner.begin(mode);
        if (call.hasSlot() && call.expectsSlotReply && !outbox.hasSpareWork()) {
            long id = call.id;
            for (int turns = spinner.silentTurns(); turns > 0; turns--) {
                if (Slots.publishedId(replyHeader) == id) {
                    return true;
                }
                Thread.onSpinWait();
            }
            spinner.skipSilentTurns(spinner.silentTurns());
        }
        return false;
    }

    /** The rest of {@link #await}. */
    boolean awaitPatiently(Call call, @Nullable Parcel reply, BinderThread thread, long deadline) {
        Mailbox mailbox = thread.mailbox();
        boolean looking = true;
        boolean called = false;
        while (true) {
            if (looking) {
                looking = spin(call, reply, thread, deadline);
            }
            if (calls.isAnswered(call)) {
                thread.spinner().end();
                call.expectsSlotReply = !called && call.reply == null;
                return true;
            }
            // Past the deadline they go to the pool, or a callee that keeps calling back could hold this thread.
            Mailbox.Mail nested = mailbox.hasMail() && !Deadlines.isOver(deadline) ? mailbox.take() : null;
            if (nested != null) {
                nested.serveNested(thread);
                thread.spinner().begin(mode);
                looking = true;
                called = true;
                continue;
            }
            if (call.sleeper == null) {
                dropEarlierReply(reply);
                stopLooking(call);
            } else if (peer.isDead() || Deadlines.isOver(deadline)) {
                return false;
            } else {
                Deadlines.park(this, deadline);
            }
        }
    }

    /** Before the caller sleeps or gives up. It must then look for the reply once more. */
    void stopLooking(Call call) {
        calls.stopLooking(call, Thread.currentThread());
        if (call.hasSlot()) {
            ringUnlessTaken(call);
        }
        inbox.sweepRing();
    }

    /** Returns true if it stopped for a reply or a nested call, and false if the thread should stop spinning. */
    private boolean spin(Call call, @Nullable Parcel reply, BinderThread thread, long deadline) {
        Mailbox mailbox = thread.mailbox();
        Spinner spinner = thread.spinner();
        if (!call.hasSlot()) {
            signals.addRingWatcher(1);
        }
        try {
            long nextCheckNs = PATIENCE_NS;
            while (!calls.isAnswered(call) && !mailbox.hasMail()) {
                inbox.pollWhileWaiting();
                outbox.useSpareTime();
                if (!spinner.spin()) {
                    return false;
                }
                if (spinner.elapsedNs() >= nextCheckNs) {
                    nextCheckNs = spinner.elapsedNs() + PATIENCE_NS;
                    if (peer.isDead() || Deadlines.isOver(deadline)) {
                        return false;
                    }
                    dropEarlierReply(reply);
                    // In this order: a looper marks a call as taken before it withdraws its attention.
                    if (call.hasSlot() && !signals.peerIsAttentive()) {
                        ringUnlessTaken(call);
                    }
                }
            }
            return true;
        } finally {
            if (!call.hasSlot()) {
                signals.addRingWatcher(-1);
                inbox.sweepRing();
            }
        }
    }

    /** A parcel that is used again still holds its last reply's room, which may be what this one waits for. */
    private static void dropEarlierReply(@Nullable Parcel reply) {
        if (reply != null) {
            ParcelBuffer.of(reply).clear();
        }
    }

    private void ringUnlessTaken(Call call) {
        if (!slots.isTaken(call.slot, call.id)) {
            signals.ring();
        }
    }
}

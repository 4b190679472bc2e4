package io.jbinder.engine.internal.call;

import io.jbinder.engine.internal.channel.Signals;
import io.jbinder.engine.internal.channel.Slots;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.receive.Inbox;
import io.jbinder.engine.internal.receive.Message;
import io.jbinder.engine.internal.support.Deadlines;
import io.jbinder.engine.internal.support.Log;
import io.jbinder.engine.internal.thread.BinderThread;
import io.jbinder.engine.internal.thread.Mailbox;
import io.jbinder.engine.internal.thread.Spinner;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import org.jspecify.annotations.Nullable;

/** A caller's wait for its reply. Meanwhile it serves nested calls, and sees to it that its own call is picked up. */
final class ReplyWait {
    /** How long a call may lie in its slot, behind a looper that is busy, before another looper is woken for it. */
    private static final long PATIENCE_NS = 2_000;

    private ReplyWait() {}

    /** False if the peer has died, the deadline has passed or the thread was interrupted. */
    static boolean await(Connection connection, Call call, @Nullable Parcel reply, BinderThread thread, long deadline) {
        long replyHeader = call.hasSlot() ? connection.channel().slots().replyAddress(call.slot) : 0;
        return awaitBriefly(connection, call, replyHeader, thread)
                || awaitPatiently(connection, call, reply, thread, deadline);
    }

    /** Begins the wait, and watches the reply's slot alone for the first moments. True if the reply came there. */
    static boolean awaitBriefly(Connection connection, Call call, long replyHeader, BinderThread thread) {
        Spinner spinner = thread.spinner();
        spinner.begin(connection.process().config().waitMode());
        if (call.hasSlot() && call.expectsSlotReply && !connection.outbox().hasSpareWork()) {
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
    static boolean awaitPatiently(
            Connection connection, Call call, @Nullable Parcel reply, BinderThread thread, long deadline) {
        CallTable calls = connection.calls();
        Mailbox mailbox = thread.mailbox();
        boolean looking = true;
        boolean called = false;
        while (true) {
            if (looking) {
                looking = spin(connection, call, reply, thread, deadline);
            }
            if (calls.isAnswered(call)) {
                thread.spinner().end();
                call.expectsSlotReply = !called && call.reply == null;
                return true;
            }
            // Past the deadline they go to the pool, or a callee that keeps calling back could hold this thread.
            Message nested = mailbox.hasMail() && !Deadlines.isOver(deadline) ? mailbox.take() : null;
            if (nested != null) {
                serveNested(nested, thread);
                thread.spinner().begin(connection.process().config().waitMode());
                looking = true;
                called = true;
                continue;
            }
            if (call.sleeper == null) {
                dropEarlierReply(reply);
                prepareToSleep(connection, call, thread);
            } else if (connection.peer().isDead() || Deadlines.isOver(deadline)) {
                return false;
            } else {
                Deadlines.park(connection, deadline);
            }
        }
    }

    /** Returns true if it stopped for a reply or a nested call, and false if the thread should stop spinning. */
    private static boolean spin(
            Connection connection, Call call, @Nullable Parcel reply, BinderThread thread, long deadline) {
        CallTable calls = connection.calls();
        Inbox inbox = connection.inbox();
        Signals signals = connection.channel().signals();
        Mailbox mailbox = thread.mailbox();
        Spinner spinner = thread.spinner();
        if (!call.hasSlot()) {
            signals.addRingWatcher(1);
        }
        try {
            long nextCheckNs = PATIENCE_NS;
            while (!calls.isAnswered(call) && !mailbox.hasMail()) {
                inbox.pollWhileWaiting();
                connection.outbox().useSpareTime();
                if (!spinner.spin()) {
                    return false;
                }
                if (spinner.elapsedNs() >= nextCheckNs) {
                    nextCheckNs = spinner.elapsedNs() + PATIENCE_NS;
                    if (connection.peer().isDead() || Deadlines.isOver(deadline)) {
                        return false;
                    }
                    dropEarlierReply(reply);
                    // In this order: a looper marks a call as taken before it withdraws its attention.
                    if (call.hasSlot() && !signals.peerIsAttentive()) {
                        ringUnlessTaken(connection, call);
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

    private static void prepareToSleep(Connection connection, Call call, BinderThread thread) {
        connection.calls().stopLooking(call, thread.thread());
        if (call.hasSlot()) {
            ringUnlessTaken(connection, call);
        }
        connection.inbox().sweepRing();
    }

    /** A parcel that is used again still holds its last reply's room, which may be what this one waits for. */
    private static void dropEarlierReply(@Nullable Parcel reply) {
        if (reply != null) {
            ParcelBuffer.of(reply).clear();
        }
    }

    private static void ringUnlessTaken(Connection connection, Call call) {
        if (!connection.channel().slots().isTaken(call.slot, call.id)) {
            connection.channel().signals().ring();
        }
    }

    /** The call that this thread waits for must not be ended early by a failure in another. */
    private static void serveNested(Message nested, BinderThread thread) {
        try {
            nested.serve(thread);
        } catch (RuntimeException | Error e) {
            Log.warn("A nested call failed", e);
        }
    }
}

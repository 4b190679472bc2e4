package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.calls.thread.Source;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.calls.thread.WorkQueue;
import io.jbinder.engine.internal.flow.Allowance;
import io.jbinder.engine.internal.flow.Congestion;
import io.jbinder.engine.internal.flow.Outbox;
import io.jbinder.engine.internal.flow.Payloads;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.engine.internal.wire.BriefLayout;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Departure;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Signals;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides who reads a peer's slots and ring, and when. Any thread may; one does at a time, and none waits for another.
 * One that must be sure of a look, and finds another reading, leaves word for that one to sweep again.
 *
 * <p>Callers have retained the channel.
 */
public final class Inbox implements Source {
    private static final int FREE = 0;
    private static final int READING = 1;
    private static final int READING_AND_OWED = 2;

    /** Records that a looper reads before it runs the first. */
    private static final int BATCH = 256;

    /** More records than the ring can hold: all that was there when the read began, but not a stream without end. */
    private static final int WHOLE_RING = SegmentLayout.RING_CAPACITY / BriefLayout.PAYLOAD + 1;

    private final Peer peer;
    private final Outbox outbox;
    private final Congestion congestion;
    private final ReplyListener replies;
    private final MessagePool messages;
    private final Dispatcher dispatcher;
    private final boolean mayLinger;
    private final Channel channel;
    private final Signals signals;
    private final CallSlots slots;
    private final Targets targets;
    private final CommandReader reader;
    private final AtomicInteger state = new AtomicInteger();
    private final WaitingCalls waiting;
    private final Allowance allowance;
    private final WorkQueue.Share poolShare = new WorkQueue.Share();
    private final WorkQueue.Share systemShare = new WorkQueue.Share();
    /** Written by the reader. */
    private volatile long sweeps;
    /** An error has cost a oneway call, so none after it may run. */
    private volatile boolean lostOneway;

    // Written by the holder of the watch. Others read them as hints.
    private boolean polled;
    private boolean attended;
    private boolean predictable;

    /** Whether the holder of the watch has retained the channel for the next call, while it had nothing to do. */
    private boolean retainedAhead;

    public Inbox(
            Peer peer, Channel channel, Outbox outbox, Payloads payloads, ReplyListener replies, Reception process) {
        this.peer = peer;
        this.channel = channel;
        this.signals = channel.signals();
        this.outbox = outbox;
        this.congestion = outbox.congestion();
        this.replies = replies;
        this.mayLinger = Spinner.hasCoreToSpare() && process.waitMode() != ProcessConfig.WaitMode.BLOCK;
        this.targets = new Targets(process.nodes(), peer);
        this.allowance = new Allowance(signals, channel.theirs().regionSize());
        this.messages = new MessagePool(() -> newMessage(false), () -> newBatch(process));
        this.slots = new CallSlots(channel, () -> newMessage(true), slot -> newPlainCall(slot, process));
        this.waiting = new WaitingCalls(peer, channel.slots());
        this.dispatcher = new Dispatcher(peer, channel, outbox, payloads, allowance, messages, waiting, process);
        this.reader = new CommandReader(
                peer, channel, outbox, slots, targets, messages, allowance, waiting, dispatcher, replies, process);
    }

    public long received(Command command) {
        return reader.received(command) + (command == Command.TRANSACTION ? slots.taken() : 0);
    }

    /** The node of a call that skips the channel. Its caller, in this JVM, has a pin on it. */
    public @Nullable Node directTarget(long id) {
        return targets.find(id);
    }

    /** The same, if it was called lately. That needs no pin. */
    public @Nullable Node recentTarget(long id) {
        return targets.findRecent(id);
    }

    /** The peer dies at the end of the next sweep, so that all it sent before is still delivered. */
    public void noteHangUp() {
        waiting.noteHangUp();
    }

    /**
     * For a shutdown that has just stopped taking calls: a test of whether the two-way calls from before have begun or
     * ended, and the oneway ones are in their lanes. It takes no notice of the calls that are refused meanwhile.
     */
    public BooleanSupplier whenDrained() {
        long[] turns = slots.turnsNow();
        // One sweep may be under way, and may have missed the latest records.
        long sweepsDue = sweeps + 2;
        return () -> {
            boolean moreToCome = signals.peerWantsRoom();
            sweepAll();
            sweepAll();
            return !moreToCome && sweeps >= sweepsDue && slots.haveEnded(turns) && !waiting.hasRingCalls();
        };
    }

    /** Whether the caller of a two-way call that is running has stopped waiting for it. */
    public boolean hasGivenUp(long callId) {
        pollRing();
        return !waiting.isWanted(callId);
    }

    /** As {@link Allowance#withholdRoom}. */
    public void withholdRoom(boolean withhold) {
        allowance.withholdRoom(withhold);
    }

    /** Answers a bell. */
    public void sweepAll() {
        if (enterOrLeaveWord()) {
            sweep();
            leave();
        }
    }

    @Override
    public void sweepRing() {
        if ((state.get() != FREE || reader.ringHasNext()) && enterOrLeaveWord()) {
            read(WHOLE_RING, 0, false);
        }
    }

    /** Reads the ring if that is easy. */
    public void pollRing() {
        if (reader.ringHasNext() && tryEnter()) {
            read(WHOLE_RING, 0, false);
        }
    }

    /** For a caller that waits: its reply may be in the ring, and a nested call in a slot. */
    public void pollWhileWaiting() {
        boolean called = !attended && slots.findCall() != CallSlots.NONE;
        if ((called || reader.ringHasNext()) && tryEnter()) {
            read(WHOLE_RING, called ? SegmentLayout.SLOT_COUNT : 0, false);
        }
    }

    /** Takes one slot call and leaves the others: their callers ring if this one turns out slow. */
    @Override
    public @Nullable Work poll() {
        int slot = slots.findCall();
        // After the slot, and the state after the ring: all that the peer sent before its call has then been read.
        if (reader.ringHasNext()) {
            predictable = false;
            return tryEnter() ? read(BATCH, slot == CallSlots.NONE ? 0 : 1, true) : null;
        }
        if (slot != CallSlots.NONE) {
            predictable = slot == slots.lastServed();
            return takeAlone(slot);
        }
        retainAhead();
        outbox.useSpareTime();
        return null;
    }

    @Override
    public boolean isPredictable() {
        return predictable && !outbox.hasSpareWork();
    }

    @Override
    public @Nullable Work pollKeenly(int turns) {
        int slot = slots.lastServed();
        return slots.awaitCall(slot, turns) && !reader.ringHasNext() ? takeAlone(slot) : null;
    }

    @Override
    public boolean startPolling() {
        if (polled || isClosed() || !channel.retain()) {
            return false;
        }
        polled = true;
        signals.setPolled(true);
        return true;
    }

    @Override
    public void stopPolling() {
        polled = false;
        signals.setPolled(false);
        if (tryEnter()) {
            try {
                messages.trim();
            } catch (OutOfMemoryError e) {
                // The spare messages are left to the collector.
            }
            leave();
        }
        if (retainedAhead) {
            retainedAhead = false;
            channel.release();
        }
        channel.release();
    }

    @Override
    public void setAttention(boolean attentive) {
        attended = attentive;
        signals.setAttention(attentive);
    }

    @Override
    public boolean isClosed() {
        return peer.isDead();
    }

    @Nullable
    Source ifUnwatched() {
        return polled ? null : this;
    }

    MessagePool messages() {
        return messages;
    }

    WorkQueue.Share share(boolean system) {
        return system ? systemShare : poolShare;
    }

    void noteLostOneway() {
        lostOneway = true;
    }

    boolean hasLostOneway() {
        return lostOneway;
    }

    /** Whether a lane that has run dry should spin for this peer's next call. */
    boolean mayLinger() {
        return mayLinger;
    }

    /** As {@link Signals#startDraining}. The channel is retained while the promise stands. */
    boolean startDraining(long nodeId) {
        boolean promised = signals.startDraining(nodeId);
        if (promised) {
            channel.retainAgain();
        }
        return promised;
    }

    void stopDraining() {
        signals.stopDraining();
        sweepRing();
        channel.release();
    }

    /** For a looper that has promised to sweep the ring later. False if a slot call wants the looper more. */
    boolean pollForOneways() {
        if (reader.ringHasNext() && tryEnter()) {
            read(BATCH, 0, false);
            return true;
        }
        return slots.findCall() == CallSlots.NONE;
    }

    /** Spins without a look at the ring, unless a slot call wants the looper. */
    void letStreamRun(int turns) {
        for (int left = turns; left > 0 && slots.findCall() == CallSlots.NONE; left--) {
            Thread.onSpinWait();
        }
    }

    private Message newMessage(boolean inSlot) {
        return new Message(this, dispatcher, inSlot ? slots : null);
    }

    private OnewayBatch newBatch(Reception process) {
        return new OnewayBatch(this, peer, channel, allowance, messages, process);
    }

    private PlainCall newPlainCall(int slot, Reception process) {
        return new PlainCall(peer, channel, outbox, dispatcher, process, slots, slot);
    }

    /** The usual way of a small call: nothing else has come, so it needs no turn at reading. */
    private @Nullable Work takeAlone(int slot) {
        if (state.get() != FREE || isClosed()) {
            return null;
        }
        try {
            long callId = slots.beginTurn(slot);
            if (callId == 0) {
                return null;
            }
            Work plain = slots.readPlain(slot, callId, targets);
            if (plain == null) {
                return takeMessage(slots.read(slot, callId));
            }
            retainForCall();
            return plain;
        } catch (RuntimeException | Error e) {
            peer.fail(e);
            return null;
        }
    }

    private @Nullable Work takeMessage(Message call) {
        Node target = targets.find(call.header.target);
        retainForCall();
        Work work = dispatcher.accept(call, target);
        if (work == null || !work.isSystem()) {
            return work;
        }
        dispatcher.submit(work);
        return null;
    }

    private void retainForCall() {
        retainAhead();
        retainedAhead = false;
    }

    private void retainAhead() {
        if (!retainedAhead) {
            channel.retainAgain();
            retainedAhead = true;
        }
    }

    private boolean tryEnter() {
        return state.compareAndSet(FREE, READING);
    }

    private boolean enterOrLeaveWord() {
        while (!tryEnter()) {
            if (state.compareAndSet(READING, READING_AND_OWED) || state.get() == READING_AND_OWED) {
                return false;
            }
        }
        return true;
    }

    private void leave() {
        while (!state.compareAndSet(READING, FREE)) {
            state.set(READING);
            sweep();
        }
    }

    private @Nullable Work read(int records, int calls, boolean keepOne) {
        Work kept = readSafely(records, calls, keepOne);
        leave();
        return kept;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the reader writes it.
    private void sweep() {
        boolean last = waiting.hasHungUp();
        readSafely(WHOLE_RING, SegmentLayout.SLOT_COUNT, false);
        try {
            replies.wakeAnswered();
            congestion.onRoom();
            if (last && !isClosed()) {
                reader.readWill(WHOLE_RING);
                peer.onHungUp(signals.peerDeparture() == Departure.DONE);
            }
        } catch (RuntimeException | Error e) {
            peer.fail(e);
        }
        sweeps++;
    }

    /** The ring comes first, so that a call in a slot does not pass the oneway calls before it for no reason. */
    private @Nullable Work readSafely(int records, int calls, boolean keepOne) {
        reader.keepFirstWork(keepOne);
        try {
            if (!isClosed() && reader.readRing(records)) {
                signals.ringIfPeerWantsRoom();
                congestion.onRoom();
            }
            if (calls > 0 && !isClosed()) {
                reader.readSlots(calls);
            }
        } catch (RuntimeException | Error e) {
            // After a half-read command, the two sides no longer agree on their counts.

            peer.fail(e);
        }
        return reader.takeKeptWork();
    }
}

package io.jbinder.engine.internal.send;

import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.call.Status;
import io.jbinder.engine.internal.channel.Channel;
import io.jbinder.engine.internal.channel.Command;
import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.Limits;
import io.jbinder.engine.internal.channel.ProtocolException;
import io.jbinder.engine.internal.channel.RingWriter;
import io.jbinder.engine.internal.channel.SegmentLayout;
import io.jbinder.engine.internal.channel.Signals;
import io.jbinder.engine.internal.channel.Slots;
import io.jbinder.engine.internal.object.Ref;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.support.Log;
import io.jbinder.engine.internal.thread.BinderThread;
import io.jbinder.engine.internal.thread.Spinner;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.parcel.internal.buffer.Lease;
import io.jbinder.parcel.internal.buffer.Placement;
import io.jbinder.parcel.internal.os.Linux;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes to one peer when there is room, and never waits; {@link Congestion} deals with what does not fit.
 *
 * <p>Its monitor guards the ring, the region, the budget and the lines. Large copies and bells happen outside it.
 * Unless a method says otherwise, its caller has retained the channel.
 */
public final class Outbox implements Placement {
    private final Connection connection;
    private final Channel channel;
    private final Signals signals;
    private final Slots slots;
    private final RingWriter ring;
    private final Region region;
    private final Standby standby;
    private final OnewayBudget budget;
    private final Lines lines;
    private final Congestion congestion;
    private final Deque<long[]> backlog = new ArrayDeque<>(0);
    private final long[] sent = Command.newCounts();
    private final long[] slotCalls = new long[SegmentLayout.SLOT_COUNT];
    private final long[] slotReplies = new long[SegmentLayout.SLOT_COUNT];
    private int openCalls;

    public Outbox(Connection connection, Channel channel) {
        int regionSize = channel.ours().regionSize();
        this.connection = connection;
        this.channel = channel;
        this.signals = channel.signals();
        this.slots = channel.slots();
        this.ring = new RingWriter(channel.ours(), signals);
        this.region = new Region(this, channel.ours());
        this.standby = new Standby(region, channel.ours());
        this.budget = new OnewayBudget(signals, regionSize);
        this.lines = new Lines(regionSize);
        this.congestion = new Congestion(connection, this, lines, regionSize);
    }

    public Congestion congestion() {
        return congestion;
    }

    /** Refuses what could never fit. */
    public void checkSize(long footprint, String what, boolean oneway) throws TransactionTooLargeException {
        int regionSize = channel.ours().regionSize();
        if (footprint > (oneway ? regionSize / 2 : regionSize)) {
            throw new TransactionTooLargeException("A " + (oneway ? "oneway " : "") + what + " of " + footprint
                    + " bytes does not fit the region of " + regionSize + " bytes in " + connection.peer()
                    + (oneway ? ", of which oneway calls may hold " + regionSize / 2 : "")
                    + ". Send less at once, or raise its jbinder.regionSize");
        }
    }

    /** Sends a call, waiting for room if it must. */
    public void sendCall(Outgoing call, Ref target, BinderThread thread, long deadline) throws RemoteException {
        if (call.viaSlot && call.header.isInline()) {
            post(call);
            return;
        }
        boolean gone = false;
        try {
            if (!trySend(call)) {
                congestion.sendLater(call, target, thread, deadline);
            }
            gone = true;
        } finally {
            call.unload(gone);
        }
        if (budget.isReportDue()) {
            reportSpam();
        }
    }

    /** Sends a reply, now or when there is room. A looper never waits for a caller. */
    public void sendReply(Outgoing reply) throws RemoteException {
        if (reply.viaSlot && reply.header.isInline()) {
            post(reply);
            return;
        }
        boolean gone = false;
        try {
            if (!trySend(reply)) {
                congestion.defer(reply, null);
            }
            gone = true;
        } finally {
            reply.unload(gone);
        }
    }

    /**
     * Sends a command, now or when the ring has room. The caller need not have retained the channel.
     *
     * @param urgent whether the peer should be woken for it, even if it waits for nothing
     */
    public void command(Command command, long a, long b, long c, long d, boolean urgent) {
        if (connection.peer().isDead() || !channel.retain()) {
            return;
        }
        try {
            if (!writeOrBacklog(command, a, b, c, d)) {
                congestion.askForRoom();
            } else if (urgent && !signals.peerWatchesRing()) {
                signals.ring();
            } else {
                signals.ringIfPeerWantsRoom();
            }
        } catch (ProtocolException violation) {
            connection.onViolation(violation);
        } finally {
            channel.release();
        }
    }

    /** The caller need not have retained the channel; a lease does. */
    @Override
    public @Nullable Lease place(int capacity) {
        if (!channel.retain()) {
            return null;
        }
        connection.inbox().pollRing();
        Buffer buffer;
        synchronized (this) {
            buffer = standby.lease(capacity);
        }
        if (buffer == null) {
            channel.release();
        }
        return buffer;
    }

    /** For a thread that spins, and has found nothing to do. */
    public void useSpareTime() {
        if (standby.hasWork() && Spinner.hasCoreToSpare()) {
            synchronized (this) {
                standby.prepare();
            }
        }
    }

    /** A two-way call that was sent has had its reply, or never will. */
    public void onCallEnded(@Nullable Buffer buffer, boolean usedRing) {
        synchronized (this) {
            openCalls -= usedRing ? 1 : 0;
            if (buffer != null) {
                region.land(buffer);
            }
        }
        congestion.onRoom();
    }

    /** False if the peer has no buffer there to free. */
    public synchronized boolean onBufferFreed(long place) {
        return place == (int) place && region.onFreed((int) place);
    }

    public long sent(Command command) {
        long[] bySlot =
                command == Command.TRANSACTION ? slotCalls : command == Command.REPLY ? slotReplies : new long[0];
        return sent[command.typeId()] + Arrays.stream(bySlot).sum();
    }

    public synchronized ProcessSnapshot.Peer snapshot() {
        Linux.Credentials peer = connection.peer().credentials();
        return new ProcessSnapshot.Peer(
                peer.pid(),
                peer.uid(),
                channel.ours().regionSize(),
                region.bytesInFlight(),
                region.buffersInFlight(),
                budget.bytesOutstanding(),
                lines.waiting(),
                budget.isSuspect());
    }

    /** Call once the peer is marked dead. */
    public void close() {
        congestion.close();
    }

    void endLease(Buffer buffer) {
        synchronized (this) {
            region.endLease(buffer);
        }
        channel.release();
    }

    /** Sends the message if it is its turn and there is room. */
    boolean trySend(Outgoing message) throws RemoteException {
        boolean inline = message.header.isInline();
        if (!inline) {
            // Frees first: the region is then used from its low end, which is mapped and cached.
            connection.inbox().pollRing();
        }
        try {
            synchronized (this) {
                if (!lines.isTurnOf(message) || !admit(message)) {
                    return false;
                }
                if (inline) {
                    writeRecord(message);
                }
            }
        } catch (ProtocolException violation) {
            connection.onViolation(violation);
            throw connection.peer().deadException();
        }
        if (!inline) {
            transmitThroughRegion(message);
        }
        if (!message.viaSlot) {
            announce(message);
        }
        return true;
    }

    /** Holds the monitor. */
    boolean hasBacklog() {
        return !backlog.isEmpty();
    }

    /** Returns whether any command was written. */
    synchronized boolean flushBacklog() {
        int before = backlog.size();
        while (!backlog.isEmpty() && ring.hasRoom(0)) {
            long[] words = backlog.remove();
            ring.write(Command.ofTypeId((int) words[0]), words[1], words[2], words[3], words[4]);
        }
        return backlog.size() < before;
    }

    /** False only if the command begins a backlog. Messages may overtake the backlog: they pin what they name. */
    private synchronized boolean writeOrBacklog(Command command, long a, long b, long c, long d) {
        sent[command.typeId()]++;
        if (backlog.isEmpty() && ring.hasRoom(0)) {
            ring.write(command, a, b, c, d);
            return true;
        }
        if (backlog.size() >= Limits.BACKLOG) {
            throw new ProtocolException("work without end, while it left " + Limits.BACKLOG + " commands unread");
        }
        backlog.add(new long[] {command.typeId(), a, b, c, d});
        return backlog.size() > 1;
    }

    private boolean admit(Outgoing message) {
        Header header = message.header;
        if ((!message.viaSlot && !ring.hasRoom(header.isInline() ? header.size : 0))
                || (message.opensCall() && openCalls >= Limits.OPEN_CALLS)
                || (message.isOneway() && !budget.hasRoom(header.footprint()))) {
            return false;
        }
        if (!header.isInline()) {
            Buffer buffer = region.admit(message, lines);
            if (buffer == null) {
                return false;
            }
            message.buffer = buffer;
            header.place = buffer.place;
            ring.reserve(message.viaSlot ? 0 : 1);
        }
        if (message.isOneway()) {
            budget.charge(header.footprint());
        }
        openCalls += message.opensCall() ? 1 : 0;
        return true;
    }

    private void transmitThroughRegion(Outgoing message) throws RemoteException {
        Header header = message.header;
        Buffer buffer = Objects.requireNonNull(message.buffer);
        if (buffer != message.staged) {
            channel.ours().copyIn(buffer.offset(), message.data, header.size);
        }
        if (message.objects != null) {
            channel.ours().writeWords(buffer.offset() + Header.align(header.size), message.objects.table());
        }
        if (message.isReply || !message.viaSlot) {
            commit(message, buffer);
        }
        if (message.viaSlot) {
            post(message);
        }
    }

    private synchronized void commit(Outgoing message, Buffer buffer) throws RemoteException {
        ring.reserve(message.viaSlot ? 0 : -1);
        if (message.header.descriptors > 0) {
            sendDescriptors(message, buffer);
        }
        if (message.isReply || message.isOneway()) {
            message.buffer = null;
            region.awaitFree(buffer);
        }
        if (!message.viaSlot) {
            writeRecord(message);
        }
    }

    /** Under the same lock as the record, so that the two keep one order. */
    private void sendDescriptors(Outgoing message, Buffer buffer) throws RemoteException {
        try {
            channel.link()
                    .sendDescriptors(Objects.requireNonNull(message.objects).descriptors());
        } catch (IOException e) {
            message.buffer = null;
            region.land(buffer);
            openCalls -= message.opensCall() ? 1 : 0;
            if (message.isOneway()) {
                budget.refund(message.header.footprint());
            }
            throw Status.failed("Cannot send descriptors to " + connection.peer() + ": " + e.getMessage());
        }
    }

    private void writeRecord(Outgoing message) {
        Command command = message.isReply ? Command.REPLY : Command.TRANSACTION;
        sent[command.typeId()]++;
        message.ringPosition = ring.write(command, message.header, message.data);
        if (message.isOneway()) {
            ring.takeBackAhead();
        }
    }

    /** A slot's caller rings for itself, if it finds that nobody takes its call. */
    private void post(Outgoing message) {
        int slot = Header.slotOf(message.header.callId);
        if (!message.isReply) {
            slotCalls[slot]++;
            slots.postCall(slot, message.header, message.data);
            return;
        }
        slotReplies[slot]++;
        slots.postReply(slot, message.header, message.data);
        if (slots.callerSleeps(slot)) {
            signals.ring();
        }
    }

    /** Rings, unless somebody is sure to read the record or has done so. */
    private void announce(Outgoing message) {
        Header header = message.header;
        boolean expected;
        if (message.isReply && header.hasSlot()) {
            expected = !slots.callerSleeps(Header.slotOf(header.callId));
        } else {
            expected = (message.isOneway() && signals.peerDrains(header.target))
                    || signals.peerWatchesRing()
                    || signals.peerRingHead() >= message.ringPosition;
        }
        if (!expected) {
            signals.ring();
        }
    }

    private void reportSpam() {
        synchronized (this) {
            if (!budget.isReportDue()) {
                return;
            }
            budget.markReported();
        }
        Log.warn(
                "Oneway spam suspect: this process has almost used up its oneway budget in " + connection.peer(),
                new Throwable("Sent from here"));
    }
}

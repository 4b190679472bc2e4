package io.jbinder.engine.internal.flow;

import io.jbinder.engine.ProcessConfig.WaitMode;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.engine.internal.wire.BriefLayout;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Departure;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.RingWriter;
import io.jbinder.engine.internal.wire.Signals;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.parcel.internal.buffer.Lease;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.Placement;
import io.jbinder.platform.internal.jvm.Headroom;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes to one peer when there is room, and never waits; {@link Congestion} deals with what does not fit.
 *
 * <p>Its monitor guards the region and the lines. The ring and the budget need the {@link Pen} too, which a
 * {@link OnewayWriter} takes alone. Large copies and bells happen outside both.
 * Unless a method says otherwise, its caller has retained the channel.
 */
public final class Outbox implements Placement {
    private final Peer peer;
    private final Feedback feedback;
    private final Cargo.Packer packer;
    private final Channel channel;
    private final Signals signals;
    private final Slots slots;
    private final RingWriter ring;
    private final Pen pen;
    private final OnewayWriter oneways;
    private final Region region;
    private final Standby standby;
    private final OnewayBudget budget;
    private final Lines lines;
    private final Congestion congestion;
    private final Backlog backlog;
    private final SlotSender slotSender;
    private final Testament testament;
    private final long[] sent = Command.newCounts();
    private int openCalls;

    public Outbox(
            Peer peer, Channel channel, Feedback feedback, Cargo.Packer packer, WaitMode waitMode, TransactionLog log) {
        int regionSize = channel.ours().regionSize();
        this.peer = peer;
        this.feedback = feedback;
        this.packer = packer;
        this.channel = channel;
        this.signals = channel.signals();
        this.slots = channel.slots();
        this.ring = new RingWriter(channel.ours(), signals);
        this.region = new Region(this, channel.ours());
        this.standby = new Standby(region, channel.ours());
        this.budget = new OnewayBudget(signals, regionSize);
        this.lines = new Lines(regionSize);
        this.congestion = new Congestion(peer, this, signals, lines, feedback, waitMode, regionSize);
        this.oneways = new OnewayWriter(peer, channel, ring, budget, lines, log);
        this.pen = oneways;
        this.backlog = new Backlog(ring, pen);
        this.slotSender = new SlotSender(slots, signals);
        this.testament = new Testament(peer, channel, this, congestion, region);
        // The first use of the pen takes memory, and must not fail with it in hand.
        shutOnewayWindow();
    }

    public SlotSender slotSender() {
        return slotSender;
    }

    public OnewayWriter oneways() {
        return oneways;
    }

    public Congestion congestion() {
        return congestion;
    }

    /** Refuses what could never fit. */
    public void checkSize(long footprint, String what, boolean oneway) throws TransactionTooLargeException {
        int regionSize = channel.ours().regionSize();
        if (footprint > (oneway ? regionSize / 2 : regionSize)) {
            throw new TransactionTooLargeException("A " + (oneway ? "oneway " : "") + what + " of " + footprint
                    + " bytes does not fit the region of " + regionSize + " bytes in " + peer
                    + (oneway ? ", of which oneway calls may hold " + regionSize / 2 : "")
                    + ". Send less at once, or raise its jbinder.regionSize");
        }
    }

    /** Sends a call, waiting for room if it must. */
    public void sendCall(Outgoing call, Pin target, Sender thread, long deadline) throws RemoteException {
        if (call.viaSlot && call.header.isInline()) {
            slotSender.post(call);
            return;
        }
        boolean gone = false;
        call.ringPosition = 0;
        try {
            if (call.isOneway()
                    && signals.peerDeparture() != Departure.NONE
                    && !thread.patience().answers()) {
                throw Status.shuttingDown(peer);
            }
            if (!trySend(call)) {
                congestion.sendLater(call, target, thread, deadline);
            }
            gone = true;
        } finally {
            call.unload(gone);
        }
        // The fence is that of announce. A deferred call has no position.
        if (call.isOneway() && signals.peerMayMiss(call.ringPosition, peer.isDead())) {
            throw peer.missedException();
        }
        if (budget.isReportDue()) {
            oneways.reportSpam();
        }
    }

    /** Sends a reply, now or when there is room. A looper never waits for a caller. */
    public void sendReply(Outgoing reply) throws RemoteException {
        if (reply.viaSlot && reply.header.isInline()) {
            slotSender.post(reply);
            return;
        }
        boolean gone = false;
        try {
            if (!trySend(reply)) {
                congestion.deferReply(reply);
            }
            gone = true;
        } finally {
            reply.unload(gone);
        }
    }

    /**
     * Sends a command, now or when the ring has room. It never throws. The caller need not have retained the channel.
     *
     * @param urgent whether the peer should be woken for it, even if it waits for nothing
     */
    public void command(Command command, long a, long b, long c, long d, boolean urgent) {
        if (peer.isDead() || !channel.retain()) {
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
        } catch (RuntimeException | Error e) {
            peer.fail(e);
        } finally {
            channel.release();
        }
    }

    /** The caller need not have retained the channel; a lease does. */
    @Override
    public @Nullable Lease place(int capacity) {
        Headroom.checkToBegin();
        if (!channel.retain()) {
            return null;
        }
        Buffer buffer = null;
        try {
            feedback.pollRing();
            synchronized (this) {
                buffer = peer.isDead() ? null : standby.lease(capacity);
            }
            return buffer;
        } catch (RuntimeException | Error e) {
            peer.fail(e);
            throw e;
        } finally {
            if (buffer == null) {
                channel.release();
            }
        }
    }

    public boolean hasSpareWork() {
        return standby.hasWork();
    }

    /** For a thread that spins, and has found nothing to do. */
    public void useSpareTime() {
        if (standby.isStepDue() && Spinner.hasCoreToSpare()) {
            try {
                synchronized (this) {
                    standby.prepare();
                }
            } catch (RuntimeException | Error e) {
                peer.fail(e);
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
        long calls = command == Command.TRANSACTION ? slotSender.callsPosted() + oneways.sent() : 0;
        return sent[command.typeId()] + calls + (command == Command.REPLY ? slotSender.repliesPosted() : 0);
    }

    public synchronized ProcessSnapshot.Peer snapshot() {
        shutOnewayWindow();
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

    /** Whether nothing waits for room. */
    public synchronized boolean hasSentAll() {
        return lines.waiting() == 0;
    }

    /** For a process that closes: leaves its deferred oneway calls where the peer will find them. */
    public void leaveWill() {
        testament.leave();
    }

    /** Call once the peer is marked dead. */
    public void close() {
        congestion.close();
    }

    /** Waits for the oneway writer, settles its charges, and makes it check everything afresh. */
    public void shutOnewayWindow() {
        pen.take();
        pen.putDown();
    }

    Cargo pack(ParcelBuffer parcel) throws RemoteException {
        return packer.pack(parcel, peer);
    }

    void endLease(Buffer buffer) {
        try {
            synchronized (this) {
                region.endLease(buffer);
            }
        } catch (RuntimeException | Error e) {
            peer.fail(e);
        }
        channel.release();
    }

    /** Sends the message if it is its turn and there is room. */
    boolean trySend(Outgoing message) throws RemoteException {
        boolean inline = message.header.isInline();
        if (!inline) {
            // Frees first: the region is then used from its low end, which is mapped and cached.
            feedback.pollRing();
        }
        try {
            if (!admitAndWriteIfInline(message)) {
                return false;
            }
        } catch (ProtocolException violation) {
            peer.expel(violation);
            throw peer.deadException();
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
        return backlog.flush();
    }

    /** False only if the command begins a backlog. */
    private synchronized boolean writeOrBacklog(Command command, long a, long b, long c, long d) {
        sent[command.typeId()]++;
        return backlog.writeOrKeep(command, a, b, c, d);
    }

    private synchronized boolean admitAndWriteIfInline(Outgoing message) {
        if (message.viaSlot) {
            return lines.isTurnOf(message) && admit(message);
        }
        pen.take();
        try {
            boolean admitted = lines.isTurnOf(message) && admit(message);
            if (admitted && message.header.isInline()) {
                writeRecord(message);
            }
            return admitted;
        } finally {
            pen.putDown();
        }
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
            if (!message.viaSlot) {
                ring.reserve(1);
            }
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
        if (!message.viaSlot) {
            commit(message, buffer);
            return;
        }
        if (message.isReply) {
            awaitFree(message, buffer);
        }
        slotSender.post(message);
    }

    private synchronized void awaitFree(Outgoing message, Buffer buffer) {
        message.buffer = null;
        region.awaitFree(buffer);
    }

    private synchronized void commit(Outgoing message, Buffer buffer) throws RemoteException {
        pen.take();
        try {
            ring.reserve(-1);
            if (message.header.descriptors > 0) {
                sendDescriptors(message, buffer);
            }
            if (message.isReply || message.isOneway()) {
                awaitFree(message, buffer);
            }
            writeRecord(message);
        } finally {
            pen.putDown();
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
            throw Status.failed("Cannot send descriptors to " + peer + ": " + e.getMessage());
        }
    }

    private void writeRecord(Outgoing message) {
        Command command = message.isReply ? Command.REPLY : Command.TRANSACTION;
        sent[command.typeId()]++;
        Header header = message.header;
        if (!message.isReply && header.isBrief()) {
            long method = BriefLayout.method(header.code, header.name);
            message.ringPosition = ring.writeBrief(header.target, method, message.data, header.size);
        } else {
            message.ringPosition = ring.write(command, header, message.data);
        }
        if (message.isOneway()) {
            ring.takeBackAhead();
        }
    }

    /** Rings, unless somebody is sure to read the record or has done so. */
    private void announce(Outgoing message) {
        Header header = message.header;
        boolean expected;
        if (message.isReply && header.hasSlot()) {
            expected = !slots.callerSleeps(Header.slotOf(header.callId));
        } else if (message.isOneway()) {
            expected = signals.peerWillRead(header.target, message.ringPosition);
        } else {
            expected = signals.peerWatchesRing() || signals.peerRingHead() >= message.ringPosition;
        }
        if (!expected) {
            signals.ring();
        }
    }
}

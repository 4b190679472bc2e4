package io.jbinder.engine.internal.process;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.calls.callee.Inbox;
import io.jbinder.engine.internal.calls.callee.Reception;
import io.jbinder.engine.internal.calls.caller.CallTable;
import io.jbinder.engine.internal.calls.caller.Caller;
import io.jbinder.engine.internal.calls.caller.DirectCall;
import io.jbinder.engine.internal.calls.caller.DirectEnd;
import io.jbinder.engine.internal.flow.Feedback;
import io.jbinder.engine.internal.flow.Outbox;
import io.jbinder.engine.internal.flow.Payloads;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Link;
import io.jbinder.engine.internal.wire.Signals;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A peer's channel, with all that this process keeps about the traffic on it. */
public final class Connection implements Link.Listener, Feedback {
    private final Peer peer;
    private final Channel channel;
    private final Link link;
    private final Signals signals;
    private final TransactionLog log;
    private final Outbox outbox;
    private final CallTable calls;
    private final Inbox inbox;
    private final Caller caller;
    private final DirectEnd end;
    private final boolean runsOnCallersThread;
    private int departure;

    /** Threads that race to make it make equal ones. */
    private @Nullable DirectCall direct;

    Connection(Peer peer, Channel channel, Reception process, ProcessConfig config) {
        this.peer = peer;
        this.channel = channel;
        this.link = channel.link();
        this.signals = channel.signals();
        this.log = process.log();
        this.outbox = new Outbox(peer, channel, this, process.translator(), config.waitMode(), log);
        Payloads payloads = new Payloads(channel, outbox, config.copyOnReceive());
        this.calls = new CallTable(peer, channel, outbox, payloads, process.chains());
        this.inbox = new Inbox(peer, channel, outbox, payloads, calls, process);
        this.caller = new Caller(peer, channel, outbox, inbox, calls, this::direct, process.chains(), log, config);
        this.end = new DirectEnd(peer, outbox, inbox, process);
        this.runsOnCallersThread = config.dispatch() == ProcessConfig.Dispatch.DIRECT;
    }

    // For tests, which play one side of the protocol.

    public Peer peer() {
        return peer;
    }

    public Channel channel() {
        return channel;
    }

    public Outbox outbox() {
        return outbox;
    }

    public Inbox inbox() {
        return inbox;
    }

    @Override
    public void onBells(int count) {
        if (channel.retain()) {
            try {
                signals.acknowledgeBells(count);
                inbox.sweepAll();
            } catch (RuntimeException | Error e) {
                peer.fail(e);
            } finally {
                channel.release();
            }
        }
    }

    @Override
    public void onHangUp() {
        inbox.noteHangUp();
        onBells(0);
    }

    @Override
    public void onFailure(Throwable cause) {
        peer.fail(cause);
    }

    @Override
    public void pollRing() {
        inbox.pollRing();
    }

    @Override
    public void sweepRing() {
        inbox.sweepRing();
    }

    /** From here on the peer is heard. */
    void start() {
        link.start(this);
    }

    Caller caller() {
        return caller;
    }

    /** Empty if the channel has closed. */
    Optional<ProcessSnapshot.Peer> snapshot() {
        if (peer.isDead() || !channel.retain()) {
            return Optional.empty();
        }
        try {
            // Frees are read only when they are needed, which they are now.
            inbox.pollRing();
            return Optional.of(outbox.snapshot());
        } finally {
            channel.release();
        }
    }

    /** Takes no lock; the counts may lag. */
    void addCommandCounts(Map<String, Long> counts) {
        for (Command command : Command.values()) {
            if (command == Command.BRIEF) {
                continue;
            }
            long inPlace = command == Command.TRANSACTION ? calls.callsInPlace() : 0;
            long fromSlots = command == Command.REPLY ? calls.repliesFromSlots() : 0;
            counts.merge("BC_" + command, outbox.sent(command) + inPlace, Long::sum);
            counts.merge("BR_" + command, inbox.received(command) + fromSlots, Long::sum);
        }
    }

    /** Shows the peer one of {@link Departure}'s steps, unless an error may have cost it a reply. */
    synchronized void announce(int step) {
        if (step > departure && !peer.isDead() && channel.retain()) {
            departure = step;
            signals.setDeparture(step);
            channel.release();
        }
    }

    /** As {@link Inbox#whenDrained}. A channel that has closed has nothing left to wait for. */
    BooleanSupplier whenDrained() {
        BooleanSupplier drained = inbox.whenDrained();
        return () -> {
            if (peer.isDead() || !channel.retain()) {
                return true;
            }
            try {
                return drained.getAsBoolean();
            } finally {
                channel.release();
            }
        };
    }

    /** As {@link Inbox#hasGivenUp}. */
    boolean hasGivenUp(long callId) {
        if (peer.isDead() || !channel.retain()) {
            return true;
        }
        try {
            return inbox.hasGivenUp(callId);
        } finally {
            channel.release();
        }
    }

    /** As {@link Inbox#withholdRoom}. */
    void withholdRoom(boolean withhold) {
        if (channel.retain()) {
            try {
                inbox.withholdRoom(withhold);
            } finally {
                channel.release();
            }
        }
    }

    boolean hasSentAll() {
        // In this order: a result is owed until it has been sent or deferred.
        return peer.isDead() || (!caller.owesResults() && outbox.hasSentAll());
    }

    void leaveWill() {
        if (channel.retain()) {
            try {
                outbox.leaveWill();
            } finally {
                channel.release();
            }
        }
    }

    /** Call once the peer is marked dead. It needs no memory. */
    void hangUp() {
        // Waits for a call that is being written into the ring. The next will see the death.
        outbox.shutOnewayWindow();
        link.close();
    }

    /** Call once the peer is marked dead. It may be called again after an error. */
    void close() {
        hangUp();
        if (channel.retain()) {
            try {
                calls.close();
                outbox.close();
                channel.close();
            } finally {
                channel.release();
            }
        }
    }

    /** Whether it has closed, and no call of it waits or runs. */
    boolean isReleased() {
        boolean inUse = channel.retain();
        if (inUse) {
            channel.release();
        }
        return !inUse;
    }

    private @Nullable DirectCall direct() {
        if (direct == null && link.neighbour() instanceof Connection other && other.runsOnCallersThread) {
            direct = new DirectCall(end, other.end, log);
        }
        return direct;
    }
}

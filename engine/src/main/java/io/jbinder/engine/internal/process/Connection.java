package io.jbinder.engine.internal.process;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.call.CallTable;
import io.jbinder.engine.internal.channel.Channel;
import io.jbinder.engine.internal.channel.Command;
import io.jbinder.engine.internal.channel.Link;
import io.jbinder.engine.internal.channel.ProtocolException;
import io.jbinder.engine.internal.receive.Inbox;
import io.jbinder.engine.internal.receive.Payloads;
import io.jbinder.engine.internal.send.Outbox;
import io.jbinder.engine.internal.support.Log;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A peer's channel, with all that this process keeps about the traffic on it. */
public final class Connection implements Link.Listener {
    private final Peer peer;
    private final LocalProcess process;
    private final Channel channel;
    private final Outbox outbox;
    private final Inbox inbox;
    private final CallTable calls;
    private final Payloads payloads;
    private final boolean runsOnCallersThread;

    Connection(Peer peer, Channel channel) {
        this.peer = peer;
        this.process = peer.process();
        this.channel = channel;
        this.runsOnCallersThread = process.config().dispatch() == ProcessConfig.Dispatch.DIRECT;
        this.outbox = new Outbox(this, channel);
        this.inbox = new Inbox(this, channel);
        this.calls = new CallTable(this);
        this.payloads = new Payloads(this, process.config().copyOnReceive());
    }

    public Peer peer() {
        return peer;
    }

    public LocalProcess process() {
        return process;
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

    public CallTable calls() {
        return calls;
    }

    public Payloads payloads() {
        return payloads;
    }

    /** The peer's end of this connection, if it is in this JVM and wants direct dispatch. */
    public @Nullable Connection directNeighbour() {
        return channel.link().neighbour() instanceof Connection other && other.runsOnCallersThread ? other : null;
    }

    @Override
    public void onBells(int count) {
        if (channel.retain()) {
            try {
                channel.signals().acknowledgeBells(count);
                inbox.sweepAll();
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
    public void onViolation(ProtocolException violation) {
        if (!peer.isDead()) {
            Log.warn("Closing the channel to " + peer + " (uid "
                    + peer.credentials().uid() + "): it sent " + violation.getMessage());
            peer.die("it broke the protocol with " + violation.getMessage());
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

    void close() {
        channel.link().close();
        outbox.close();
        calls.close();
        channel.release();
        process.pool().onChannelClosed();
    }
}

package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.Will;
import io.jbinder.platform.internal.jvm.Log;
import java.io.IOException;
import java.util.List;

/** Writes the oneway calls that a closing process still has for one peer into its {@link Will}. */
final class Testament {
    private static final long[] NO_OBJECTS = {};

    private final Peer peer;
    private final Channel channel;
    private final Object monitor;
    private final Congestion congestion;
    private final Region region;
    private boolean written;

    /** The monitor is the outbox's. */
    Testament(Peer peer, Channel channel, Object monitor, Congestion congestion, Region region) {
        this.peer = peer;
        this.channel = channel;
        this.monitor = monitor;
        this.congestion = congestion;
        this.region = region;
    }

    /** The caller has retained the channel. It may be called again after an error. */
    void leave() {
        List<Outgoing> calls = congestion.bequeath();
        int lost;
        // The peer's death, which drops those calls, takes the monitor after it is marked.
        synchronized (monitor) {
            if (written || calls.isEmpty() || peer.isDead()) {
                return;
            }
            lost = write(calls);
            written = true;
        }
        if (lost > 0) {
            Log.warn(lost + " oneway calls or results for " + peer + " are lost, since this process closes");
        }
    }

    /** Returns how many could not be left. They are the last, so the peer never finds a gap. */
    private int write(List<Outgoing> calls) {
        Will will = new Will(channel.ours());
        int descriptors = region.descriptorsInFlight();
        int left = calls.size();
        try {
            for (Outgoing call : calls) {
                descriptors += call.header.descriptors;
                if (!will.hasRoomFor(call.header) || descriptors > Limits.DESCRIPTORS_WAITING) {
                    break;
                }
                if (call.objects != null && call.header.descriptors > 0) {
                    channel.link().sendDescriptors(call.objects.descriptors());
                }
                will.add(call.header, call.data, call.objects == null ? NO_OBJECTS : call.objects.table());
                left--;
            }
        } catch (IOException | OutOfMemoryError e) {
            // What is written so far can still be left.
        }
        channel.signals().setWillPages(will.pageCount());
        return left;
    }
}

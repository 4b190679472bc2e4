package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.platform.internal.vendor.LongMap;

/** One peer's two-way calls that have been taken and have not begun, so that those nobody waits for can be dropped. */
final class WaitingCalls {
    private final Peer peer;
    private final Slots slots;
    /** Those of the ring, by id. A slot has a word of its own. Guarded by this. */
    private final LongMap<Message> byId = new LongMap<>();

    private volatile boolean hungUp;

    WaitingCalls(Peer peer, Slots slots) {
        this.peer = peer;
        this.slots = slots;
    }

    void noteHangUp() {
        hungUp = true;
    }

    boolean hasHungUp() {
        return hungUp;
    }

    void add(Message call) {
        if (!call.header.hasSlot()) {
            synchronized (this) {
                byId.put(call.header.callId, call);
            }
        }
    }

    /** A call that has begun or ended is not found, and that is as it should be. */
    synchronized void cancel(long callId) {
        byId.remove(callId);
    }

    /** Forgets the call, and returns whether anybody still waits for it. */
    boolean remove(Message call) {
        long callId = call.header.callId;
        boolean wanted;
        if (call.header.hasSlot()) {
            wanted = !slots.isAbandoned(Header.slotOf(callId));
        } else {
            synchronized (this) {
                wanted = byId.remove(callId) != null;
            }
        }
        return wanted && !hungUp && !peer.isDead();
    }

    synchronized boolean hasRingCalls() {
        return !byId.isEmpty();
    }
}

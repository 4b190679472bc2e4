package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.platform.internal.vendor.LongMap;

/** One peer's two-way calls that have been taken and have not ended, and whether anybody still waits for each. */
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

    /** The caller has given up, or the call has ended. */
    synchronized void forget(long callId) {
        byId.remove(callId);
    }

    /** For a two-way call that was added, and has not ended. The channel is retained. */
    boolean isWanted(long callId) {
        boolean wanted = Header.hasSlot(callId) ? !slots.isAbandoned(Header.slotOf(callId)) : isKnown(callId);
        return wanted && !isClosing();
    }

    boolean isClosing() {
        return hungUp || peer.isDead();
    }

    synchronized boolean hasRingCalls() {
        return !byId.isEmpty();
    }

    private synchronized boolean isKnown(long callId) {
        return byId.get(callId) != null;
    }
}

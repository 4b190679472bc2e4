package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Signals;
import io.jbinder.engine.internal.wire.Slots;
import java.util.Arrays;

/** Posts calls and replies in their slots, which needs no lock. Callers have retained the channel. */
public final class SlotSender {
    private final Slots slots;
    private final Signals signals;

    // An element belongs to the thread that has that slot's call.
    private final long[] calls = new long[SegmentLayout.SLOT_COUNT];
    private final long[] replies = new long[SegmentLayout.SLOT_COUNT];

    SlotSender(Slots slots, Signals signals) {
        this.slots = slots;
        this.signals = signals;
    }

    /** Publishes a reply that was written in its slot. */
    public void postReplyInPlace(long callId, int size) {
        int slot = Header.slotOf(callId);
        Header.writeReplyInPlace(slots.ownReplyAddress(slot), size, callId);
        onReplyPosted(slot);
    }

    /** Rings if the caller sleeps. */
    public void onReplyPosted(int slot) {
        replies[slot]++;
        if (slots.callerSleeps(slot)) {
            signals.ring();
        }
    }

    /** A slot's caller rings for itself, if it finds that nobody takes its call. */
    void post(Outgoing message) {
        int slot = Header.slotOf(message.header.callId);
        if (message.isReply) {
            slots.postReply(slot, message.header, message.data);
            onReplyPosted(slot);
        } else {
            calls[slot]++;
            slots.postCall(slot, message.header, message.data);
        }
    }

    long callsPosted() {
        return Arrays.stream(calls).sum();
    }

    long repliesPosted() {
        return Arrays.stream(replies).sum();
    }
}

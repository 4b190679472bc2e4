package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.InterfaceNames;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Slots;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes the calls in a peer's slots, each once. Any thread that has retained the channel may, with no lock. */
final class CallSlots {
    static final int NONE = -1;

    private final Supplier<Message> newMessage;
    private final IntFunction<PlainCall> newPlainCall;
    private final Slots slots;
    private final InterfaceNames names;
    private final int regionSize;

    /** For each slot, the id of its last call, which is negative, while that runs; and its complement afterwards. */
    private final AtomicLongArray turns = new AtomicLongArray(SegmentLayout.SLOT_COUNT);

    // An element belongs to the thread that has that slot's turn.
    private final @Nullable Message[] messages = new Message[SegmentLayout.SLOT_COUNT];
    private final @Nullable PlainCall[] plainCalls = new PlainCall[SegmentLayout.SLOT_COUNT];
    private final long[] taken = new long[SegmentLayout.SLOT_COUNT];

    /** Only a hint. */
    private int lastServed;

    CallSlots(Channel channel, Supplier<Message> newMessage, IntFunction<PlainCall> newPlainCall) {
        this.newMessage = newMessage;
        this.newPlainCall = newPlainCall;
        this.slots = channel.slots();
        this.names = channel.names();
        this.regionSize = channel.theirs().regionSize();
    }

    long taken() {
        return Arrays.stream(taken).sum();
    }

    int used() {
        return slots.usedByPeer();
    }

    /** A slot with a new call, or {@link #NONE}. It starts after the last one served, so that none is passed over. */
    int findCall() {
        int used = used();
        int slot = lastServed;
        for (int left = used; left > 0; left--) {
            slot = slot + 1 < used ? slot + 1 : 0;
            if (isNew(slots.callId(slot), turns.getOpaque(slot))) {
                return slot;
            }
        }
        return NONE;
    }

    /** The turns as they are now, for {@link #haveEnded}. */
    long[] turnsNow() {
        long[] now = new long[turns.length()];
        Arrays.setAll(now, turns::get);
        return now;
    }

    /** Whether the calls that had a turn then have ended. */
    boolean haveEnded(long[] turnsThen) {
        return IntStream.range(0, turnsThen.length)
                .noneMatch(slot -> turnsThen[slot] < 0 && turns.get(slot) == turnsThen[slot]);
    }

    int lastServed() {
        return lastServed;
    }

    /** Spins on one slot, and says whether a call came there. */
    boolean awaitCall(int slot, int spins) {
        long header = slots.callAddress(slot);
        long turn = turns.get(slot);
        for (int left = spins; left > 0; left--) {
            if (isNew(Slots.publishedId(header), turn)) {
                return true;
            }
            Thread.onSpinWait();
        }
        return false;
    }

    /** Takes the slot's turn, and returns the id of its call; or 0 if there is no new one. */
    long beginTurn(int slot) {
        // In this order: a caller's next id follows the end of its last turn.
        long turn = turns.get(slot);
        long callId = slots.callId(slot);
        if (!isNew(callId, turn) || (turn < 0 && turns.get(slot) != turn)) {
            return 0;
        }
        if (turn < 0 || callId >= 0 || Header.slotOf(callId) != slot) {
            throw outOfTurn(slot, callId);
        }
        if (!turns.compareAndSet(slot, turn, callId)) {
            return 0;
        }
        slots.markTaken(slot, callId);
        taken[slot]++;
        lastServed = slot;
        return callId;
    }

    /** The call whose turn has begun, if it is plain. */
    @Nullable
    PlainCall readPlain(int slot, long callId, Targets targets) {
        PlainCall call = plainCalls[slot];
        if (call == null) {
            call = newPlainCall.apply(slot);
            plainCalls[slot] = call;
        }
        return call.read(callId, targets, names) ? call : null;
    }

    /** The call whose turn has begun, with its header checked. */
    Message read(int slot, long callId) {
        Message call = messageFor(slot);
        Header header = call.header;
        header.read(slots.callAddress(slot), callId, regionSize);
        if (header.objects != 0) {
            throw new ProtocolException("objects in a slot");
        }
        if (header.name != InterfaceNames.NONE) {
            names.descriptorOf(header.name);
        }
        return call;
    }

    /** Must come before the reply, after which the peer may use the slot again. */
    void endTurn(long callId) {
        // Release: hands the slot's message to the read of the turn in beginTurn.
        turns.setRelease(Header.slotOf(callId), ~callId);
    }

    Message messageFor(int slot) {
        Message message = messages[slot];
        if (message == null) {
            message = newMessage.get();
            messages[slot] = message;
        }
        return message;
    }

    private static ProtocolException outOfTurn(int slot, long callId) {
        return new ProtocolException("the call id " + callId + " out of turn in slot " + slot);
    }

    private static boolean isNew(long callId, long turn) {
        return callId != turn && callId != ~turn;
    }
}

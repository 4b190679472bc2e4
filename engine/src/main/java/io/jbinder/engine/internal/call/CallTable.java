package io.jbinder.engine.internal.call;

import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.ProtocolException;
import io.jbinder.engine.internal.channel.SegmentLayout;
import io.jbinder.engine.internal.channel.Slots;
import io.jbinder.engine.internal.object.Ref;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.receive.Message;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The calls that await one peer's replies. Callers have retained the channel. */
public final class CallTable {
    private static final int MAX_SPARE = 256;

    private final Connection connection;
    private final Slots slots;
    private final Call[] bySlot = new Call[SegmentLayout.SLOT_COUNT];
    private final Long2ObjectHashMap<Call> byId = new Long2ObjectHashMap<>();
    private final Deque<Call> spare = new ArrayDeque<>(0);
    private volatile int slotsUsed;
    private long lastId;

    public CallTable(Connection connection) {
        this.connection = connection;
        this.slots = connection.channel().slots();
        Arrays.setAll(bySlot, Call::new);
    }

    /** Hands over a reply that came through the ring. */
    public void onReply(Message reply) {
        long id = reply.header.callId;
        Call call = id < 0 ? bySlot[Header.slotOf(id)] : find(id);
        if (call != null) {
            Ref abandoned;
            boolean expected;
            synchronized (call) {
                expected = !call.isIdleSlot() && call.id == id && call.reply == null;
                abandoned = expected ? takeOver(call) : null;
                if (expected) {
                    call.reply = reply;
                }
            }
            if (expected) {
                wakeOrEnd(call, abandoned);
                return;
            }
        }
        reply.consumeReply(null);
        throw new ProtocolException("a reply to call " + id + ", which awaits none");
    }

    /** Answers a bell: wakes the sleeping callers whose slots have a reply, and drops late replies. */
    public void wakeAnswered() {
        for (int slot = slotsUsed - 1; slot >= 0; slot--) {
            Call call = bySlot[slot];
            if (call.sleeper == null) {
                continue;
            }
            Ref abandoned;
            synchronized (call) {
                if (!isAnswered(call)) {
                    continue;
                }
                abandoned = takeOver(call);
            }
            try {
                if (abandoned != null && call.reply == null) {
                    takeSlotReply(call, new Header(), null);
                }
            } finally {
                wakeOrEnd(call, abandoned);
            }
        }
    }

    public long repliesFromSlots() {
        return Arrays.stream(bySlot).mapToLong(call -> call.slotReplies).sum();
    }

    /** Call once the peer is marked dead, before the channel is released. */
    public void close() {
        List<Call> calls = new ArrayList<>(List.of(bySlot));
        synchronized (this) {
            calls.addAll(byId.values());
        }
        for (Call call : calls) {
            Ref abandoned;
            synchronized (call) {
                abandoned = takeOver(call);
            }
            wakeOrEnd(call, abandoned);
        }
    }

    /** Takes the lowest free slot, so that the callee has few to watch. */
    Call open(boolean wantsSlot) {
        for (int slot = 0; wantsSlot && slot < bySlot.length; slot++) {
            Call call = bySlot[slot];
            if (call.tryClaim()) {
                if (slot >= slotsUsed) {
                    useSlots(slot + 1);
                }
                call.id = Header.slotCallId(slot, ++call.count);
                return call;
            }
        }
        synchronized (this) {
            Call call = spare.isEmpty() ? new Call(Call.NO_SLOT) : spare.pop();
            call.id = ++lastId;
            byId.put(call.id, call);
            return call;
        }
    }

    boolean isAnswered(Call call) {
        return (call.hasSlot() && slots.replyId(call.slot) == call.id) || call.reply != null;
    }

    void takeSlotReply(Call call, Header header, @Nullable ParcelBuffer parcel) {
        long address = slots.replyAddress(call.slot);
        header.read(address, call.id, connection.channel().theirs().regionSize());
        if (header.objects != 0) {
            throw new ProtocolException("objects in a slot");
        }
        call.slotReplies++;
        connection.payloads().deliver(header, address, parcel, true);
    }

    /** From here on, the reply comes with a bell. The caller must look for it once more. */
    void stopLooking(Call call, Thread caller) {
        if (call.sleeper == null) {
            call.sleeper = caller;
            if (call.hasSlot()) {
                slots.setSleeping(call.slot, true);
            }
        }
    }

    /**
     * Leaves the call, with a pin of its own, to whoever sees its reply. False if there is nothing left to wait for.
     */
    boolean abandon(Call call, Ref target) {
        synchronized (call) {
            if (isAnswered(call) || connection.peer().isDead()) {
                return false;
            }
            call.abandoned = target.pinAgain();
            return true;
        }
    }

    void end(Call call) {
        if (call.sleeper != null) {
            call.sleeper = null;
            if (call.hasSlot()) {
                slots.setSleeping(call.slot, false);
            }
        }
        Message unread = call.reply;
        if (unread != null) {
            call.reply = null;
            unread.consumeReply(null);
        }
        if (call.sent && (call.buffer != null || !call.hasSlot())) {
            connection.outbox().onCallEnded(call.buffer, !call.hasSlot());
            call.buffer = null;
        }
        call.sent = false;
        if (call.hasSlot()) {
            call.unclaim();
        } else {
            forget(call);
        }
    }

    private static @Nullable Ref takeOver(Call call) {
        Ref abandoned = call.abandoned;
        call.abandoned = null;
        return abandoned;
    }

    private void wakeOrEnd(Call call, @Nullable Ref abandoned) {
        if (abandoned == null) {
            LockSupport.unpark(call.sleeper);
        } else {
            end(call);
            abandoned.unpin();
        }
    }

    private synchronized @Nullable Call find(long id) {
        return byId.get(id);
    }

    private synchronized void forget(Call call) {
        byId.remove(call.id);
        if (spare.size() < MAX_SPARE) {
            spare.push(call);
        }
    }

    private synchronized void useSlots(int count) {
        if (count > slotsUsed) {
            slots.setUsed(count);
            slotsUsed = count;
        }
    }
}

package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.internal.calls.callee.Message;
import io.jbinder.engine.internal.calls.callee.ReplyListener;
import io.jbinder.engine.internal.calls.thread.Chains;
import io.jbinder.engine.internal.flow.Outbox;
import io.jbinder.engine.internal.flow.Payloads;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.vendor.LongMap;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The calls that await one peer's replies. Callers have retained the channel, or claimed a slot. */
public final class CallTable implements ReplyListener {
    private static final int MAX_SPARE = 256;

    /** More callers than this wait for each other anyway, and other channels want seats too. */
    private static final int SEATED_SLOTS = 4;

    private final Peer peer;
    private final Outbox outbox;
    private final Payloads payloads;
    private final Channel channel;
    private final Chains chains;
    private final Slots slots;
    private final Call[] bySlot = new Call[SegmentLayout.SLOT_COUNT];
    private final LongMap<Call> byId = new LongMap<>();
    private final Deque<Call> spare = new ArrayDeque<>(0);
    private volatile int slotsUsed;
    private long lastId;

    public CallTable(Peer peer, Channel channel, Outbox outbox, Payloads payloads, Chains chains) {
        this.peer = peer;
        this.outbox = outbox;
        this.payloads = payloads;
        this.channel = channel;
        this.chains = chains;
        this.slots = channel.slots();
        Arrays.setAll(bySlot, slot -> new Call(slot, slots.ownCallAddress(slot)));
    }

    @Override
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

    /** Wakes the sleeping callers whose slots have a reply, and drops late replies. */
    @Override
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

    public long callsInPlace() {
        return Arrays.stream(bySlot).mapToLong(call -> call.sentInPlace).sum();
    }

    /** Call once the target's proxy is marked released, with a pin. It touches no shared memory. */
    void keepPinned(Ref target) {
        for (Call call : bySlot) {
            if (!call.isIdleSlot()) {
                call.leavePin(target);
            }
        }
    }

    /** Call once the peer is marked dead, before the channel is released. It may be called again after an error. */
    public void close() {
        for (Call call : bySlot) {
            call.leaveRetained(channel);
        }
        for (Call call : bySlot) {
            giveSeatBack(call);
            onNoReply(call);
        }
        List<Call> others;
        synchronized (this) {
            others = byId.isEmpty() ? List.of() : new ArrayList<>(byId.values());
        }
        for (int i = 0; i < others.size(); i++) {
            onNoReply(others.get(i));
        }
    }

    /** Takes the lowest free slot, so that the callee has few to watch. */
    Call open(boolean wantsSlot) {
        for (int slot = 0; wantsSlot && slot < bySlot.length; slot++) {
            Call call = bySlot[slot];
            if (call.tryClaim()) {
                number(call);
                return call;
            }
        }
        synchronized (this) {
            Call call = spare.isEmpty() ? new Call(Call.NO_SLOT, 0) : spare.pop();
            call.id = ++lastId;
            byId.put(call.id, call);
            return call;
        }
    }

    /** A slot for a caller with no counts of its own, or null. It touches no shared memory. */
    @Nullable
    Call claimUncounted(int claim) {
        for (Call call : bySlot) {
            if (call.tryClaimUncounted(claim)) {
                return call;
            }
        }
        return null;
    }

    /** Gives a claimed slot's call its id. */
    long number(Call call) {
        if (call.count == 0) {
            useSlot(call);
        }
        call.id = Header.slotCallId(call.slot, ++call.count);
        return call.id;
    }

    void unclaim(Call call) {
        call.unclaim(channel);
    }

    /** As {@link #end}, and ends with a fence. */
    void endUncounted(Call call) {
        call.leaveSeat();
        if (call.sleeper == null && call.reply == null) {
            call.unclaim(channel);
        } else {
            end(call);
        }
    }

    Call inSlot(int slot) {
        return bySlot[slot];
    }

    boolean isAnswered(Call call) {
        return (call.hasSlot() && slots.replyId(call.slot) == call.id) || call.reply != null;
    }

    void takeSlotReply(Call call, Header header, @Nullable ParcelBuffer parcel) {
        long address = slots.replyAddress(call.slot);
        header.read(address, call.id, channel.theirs().regionSize());
        if (header.objects != 0) {
            throw new ProtocolException("objects in a slot");
        }
        call.slotReplies++;
        if (!header.isInline()) {
            payloads.deliver(header, parcel, true);
        } else if (parcel != null) {
            parcel.receiveCopy(Slots.payload(address), header.size);
        }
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
     * Leaves the call, with a pin of its own, to whoever sees its reply, and tells the callee that it need not run.
     * False if there is nothing left to wait for.
     */
    boolean abandon(Call call, Ref target) {
        long id = call.id;
        synchronized (call) {
            if (isAnswered(call) || peer.isDead()) {
                return false;
            }
            if (call.hasSlot()) {
                slots.setAbandoned(call.slot);
            }
            call.leaveSeat();
            VarHandle.fullFence();
            call.abandoned = target.pinAgain();
        }
        if (!call.hasSlot()) {
            outbox.command(Command.CANCEL, id, 0, 0, 0, true);
        }
        return true;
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
            outbox.onCallEnded(call.buffer, !call.hasSlot());
            call.buffer = null;
        }
        call.sent = false;
        if (call.hasSlot()) {
            call.unclaim(channel);
        } else {
            forget(call);
        }
    }

    private synchronized void giveSeatBack(Call call) {
        if (call.seat != null) {
            chains.giveBack(call.seat);
        }
    }

    private void onNoReply(Call call) {
        Ref abandoned;
        synchronized (call) {
            abandoned = takeOver(call);
        }
        wakeOrEnd(call, abandoned);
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
            try {
                end(call);
            } finally {
                abandoned.unpin();
            }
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

    private synchronized void useSlot(Call call) {
        if (call.slot >= slotsUsed) {
            slots.setUsed(call.slot + 1);
            slotsUsed = call.slot + 1;
        }
        // Under the monitor, with which close gives the seats back.
        if (call.slot < SEATED_SLOTS && !peer.isDead()) {
            try {
                call.seat = chains.takeSeat();
            } catch (OutOfMemoryError e) {
                // A slot can do without.
            }
        }
    }
}

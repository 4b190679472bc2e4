package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.internal.calls.callee.Message;
import io.jbinder.engine.internal.calls.thread.Seat;
import io.jbinder.engine.internal.flow.Buffer;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.platform.internal.jvm.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A two-way call that awaits its reply. It belongs to its caller until that gives up, and then to whoever sees the late
 * reply. Until the reply comes it keeps its slot, its buffer and its pin, so that none is reused under the callee.
 *
 * <p>A typed call saves itself four atomic instructions: it neither pins its target nor retains the channel. Its claim
 * on the slot names the target instead, and whoever releases that or closes the channel leaves the call a count.
 */
final class Call {
    static final int NO_SLOT = -1;

    private static final VarHandle CLAIMED = Handles.field(MethodHandles.lookup(), "claimed", int.class);

    private static final int FREE = 0;

    /** Claimed by a caller that has its own pin, and has retained the channel. */
    private static final int COUNTED = 1;

    private static final int LEFT_PIN = 1 << 30;
    private static final int LEFT_CHANNEL = 1 << 31;
    private static final int MARKS = LEFT_PIN | LEFT_CHANNEL;

    final int slot;
    final long slotAddress;

    /** Set before the slot's first call, if the process has one left. */
    @Nullable
    Seat seat;

    /** Whether the last wait was for nothing but a reply in the slot, so that the next may well be too. */
    boolean expectsSlotReply = true;

    long id;
    long count;
    long sentInPlace;
    long slotReplies;
    boolean sent;

    @Nullable
    Buffer buffer;

    /** A reply that came through the ring. */
    volatile @Nullable Message reply;

    /** Set while the caller is not looking. */
    volatile @Nullable Thread sleeper;

    /** Set, under this call's monitor, when the caller has given up: the pin that it left behind. */
    @Nullable
    Ref abandoned;

    /** {@link #FREE}, {@link #COUNTED}, or a {@link #claimFor} with the marks of what it has been left. */
    private volatile int claimed;

    /** Guarded by this. */
    private @Nullable Ref leftPin;

    Call(int slot, long slotAddress) {
        this.slotAddress = slotAddress;
        this.slot = slot;
    }

    boolean hasSlot() {
        return slot != NO_SLOT;
    }

    /** A slot keeps its last call's id when that has ended. */
    boolean isIdleSlot() {
        return hasSlot() && claimed == FREE;
    }

    void leaveSeat() {
        if (seat != null) {
            seat.rise();
        }
    }

    boolean tryClaim() {
        return claimed == FREE && CLAIMED.compareAndSet(this, FREE, COUNTED);
    }

    /** The caller must then check that the proxy is not released, and that the peer is not dead. */
    boolean tryClaimUncounted(int claim) {
        return claimed == FREE && CLAIMED.compareAndSet(this, FREE, claim);
    }

    /** For a thread that has a pin on the target. */
    synchronized void leavePin(Ref target) {
        int claim = claimed;
        // If the claim changes meanwhile, it is a new one, which sees the release.
        if ((claim & ~LEFT_CHANNEL) == claimFor(target) && CLAIMED.compareAndSet(this, claim, claim | LEFT_PIN)) {
            leftPin = target.pinAgain();
        }
    }

    /** For a thread that has retained the channel. */
    synchronized void leaveRetained(Channel channel) {
        int claim = claimed;
        if ((claim & ~MARKS) > COUNTED
                && (claim & LEFT_CHANNEL) == 0
                && CLAIMED.compareAndSet(this, claim, claim | LEFT_CHANNEL)) {
            channel.retainAgain();
        }
    }

    void unclaim(Channel channel) {
        int claim = claimed;
        if (claim == COUNTED) {
            // Release: publishes the fields above, and our reads of the reply slot, to the next claim.
            CLAIMED.setRelease(this, FREE);
        } else if ((claim & MARKS) != 0 || !CLAIMED.compareAndSet(this, claim, FREE)) {
            unclaimAndGiveBack(channel);
        }
    }

    private void unclaimAndGiveBack(Channel channel) {
        Ref pin;
        boolean retained;
        synchronized (this) {
            pin = leftPin;
            leftPin = null;
            retained = (claimed & LEFT_CHANNEL) != 0;
            claimed = FREE;
        }
        if (retained) {
            channel.release();
        }
        if (pin != null) {
            pin.unpin();
        }
    }

    static int claimFor(Ref target) {
        return COUNTED + 1 + target.handle();
    }
}

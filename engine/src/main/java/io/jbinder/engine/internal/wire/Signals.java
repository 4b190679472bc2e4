package io.jbinder.engine.internal.wire;

import static io.jbinder.engine.internal.wire.SegmentLayout.ATTENTION;
import static io.jbinder.engine.internal.wire.SegmentLayout.BELLS_HEARD;
import static io.jbinder.engine.internal.wire.SegmentLayout.DEPARTURE;
import static io.jbinder.engine.internal.wire.SegmentLayout.DRAINING;
import static io.jbinder.engine.internal.wire.SegmentLayout.ONEWAYS_DONE;
import static io.jbinder.engine.internal.wire.SegmentLayout.POLLED;
import static io.jbinder.engine.internal.wire.SegmentLayout.RING_HEAD;
import static io.jbinder.engine.internal.wire.SegmentLayout.RING_WATCHERS;
import static io.jbinder.engine.internal.wire.SegmentLayout.SEALED_HEAD;
import static io.jbinder.engine.internal.wire.SegmentLayout.WANTS_ROOM;
import static io.jbinder.engine.internal.wire.SegmentLayout.WILL_PAGES;

import io.jbinder.platform.internal.memory.Memory;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The words by which two ends decide whether a bell, which costs a system call, is needed.
 *
 * <p>Each decision is the same handshake. One side publishes work, fences, and reads whether anybody is looking. The
 * other says that it has stopped looking, fences, and looks once more. At least one of them sees the other.
 */
public final class Signals {
    private final long ours;
    private final long theirs;
    private final Link link;
    private final AtomicLong bellsRung = new AtomicLong();

    public Signals(long ours, long theirs, Link link) {
        this.ours = ours;
        this.theirs = theirs;
        this.link = link;
    }

    /** Makes the peer look at all that was published before, with no system call if a bell is still unanswered. */
    public void ring() {
        // Orders our publication before the read; pairs with the atomic add in acknowledgeBells.
        VarHandle.fullFence();
        long rung = bellsRung.get();
        if (theirLong(BELLS_HEARD) == rung && bellsRung.compareAndSet(rung, rung + 1) && !link.ring()) {
            bellsRung.decrementAndGet();
        }
    }

    /** The caller must look at the whole channel afterwards. */
    public void acknowledgeBells(int count) {
        Memory.getAndAddLong(ours + BELLS_HEARD, count);
    }

    /** After a write to the ring: whether somebody is sure to read it without a bell. */
    public boolean peerWatchesRing() {
        // Pairs with the fence that follows setAttention(false), and the atomic add in addRingWatcher(-1).
        VarHandle.fullFence();
        return peerIsAttentive() || theirInt(RING_WATCHERS) != 0;
    }

    /** After a oneway call's write to the ring: whether a looper is sure to come to it in its turn. */
    public boolean peerDrains(long node) {
        // Pairs with the volatile write in stopDraining.
        VarHandle.fullFence();
        return drains(theirs, node);
    }

    /** {@link #peerDrains} without its fence, given the address of the peer's segment. */
    public static boolean drains(long theirs, long node) {
        return Memory.getLongVolatile(theirs + DRAINING) == node + 1;
    }

    /** After a oneway call's write to the ring, which ended at the position: whether it needs no bell. */
    public boolean peerWillRead(long node, long position) {
        return peerDrains(node) || peerWatchesOrHasRead(position);
    }

    /** The rest of {@link #peerWillRead}, for a caller that has fenced. */
    public boolean peerWatchesOrHasRead(long position) {
        return peerIsAttentive() || theirInt(RING_WATCHERS) != 0 || peerRingHead() >= position;
    }

    /** Only a hint. */
    public boolean peerWantsRoom() {
        return theirInt(WANTS_ROOM) != 0;
    }

    /** After freeing room of any kind. */
    public void ringIfPeerWantsRoom() {
        // Pairs with the volatile write in setWantsRoom.
        VarHandle.fullFence();
        if (peerWantsRoom()) {
            ring();
        }
    }

    public boolean peerIsAttentive() {
        return theirInt(ATTENTION) != 0;
    }

    public boolean peerPolls() {
        return theirInt(POLLED) != 0;
    }

    /** After clearing it, the caller must fence and read the ring once more. */
    public void setAttention(boolean attentive) {
        // Release: orders Slots.markTaken and setRingHead before the read in peerIsAttentive.
        Memory.putIntRelease(ours + ATTENTION, attentive ? 1 : 0);
    }

    public void setPolled(boolean polled) {
        Memory.putIntRelease(ours + POLLED, polled ? 1 : 0);
    }

    /** After setting it, the caller must look for room once more. */
    public void setWantsRoom(boolean wanted) {
        Memory.putIntVolatile(ours + WANTS_ROOM, wanted ? 1 : 0);
    }

    /** After -1, the caller must read the ring once more. */
    public void addRingWatcher(int delta) {
        Memory.getAndAddInt(ours + RING_WATCHERS, delta);
    }

    /** Promises to read the ring when the node runs out of calls. False if another node has made that promise. */
    public boolean startDraining(long node) {
        return Memory.compareAndSetLong(ours + DRAINING, 0, node + 1);
    }

    /** The caller must read the ring once more. */
    public void stopDraining() {
        Memory.putLongVolatile(ours + DRAINING, 0);
    }

    public void setRingHead(long position) {
        // Release: our reads of the records come before peerRingHead lets the peer overwrite them.
        Memory.putLongRelease(ours + RING_HEAD, position);
    }

    public long peerRingHead() {
        return theirLong(RING_HEAD);
    }

    public void addOnewayDone(long charge) {
        Memory.getAndAddLong(ours + ONEWAYS_DONE, charge);
    }

    public long onewaysDone() {
        return Memory.getLongVolatile(ours + ONEWAYS_DONE);
    }

    public long peerOnewaysDone() {
        return theirLong(ONEWAYS_DONE);
    }

    /** After {@link Departure#SEALED}, the caller must read the ring once more. */
    public void setDeparture(int step) {
        if (step >= Departure.SEALED && departureOf(ours) < Departure.SEALED) {
            Memory.putLong(ours + SEALED_HEAD, Memory.getLongVolatile(ours + RING_HEAD));
        }
        // Volatile: publishes that head, and pairs with the fence that comes before the sender's peerMayMiss.
        Memory.putIntVolatile(ours + DEPARTURE, step);
    }

    public int peerDeparture() {
        return departureOf(theirs);
    }

    /** {@link #peerDeparture}, given the address of the peer's segment. */
    public static int departureOf(long theirs) {
        return Memory.getIntVolatile(theirs + DEPARTURE);
    }

    /** After a write to the ring, which ended at the position, and a fence: whether it came too late. */
    public boolean peerMayMiss(long position, boolean hungUp) {
        // A sealed peer goes on reading, but waits only for what it had read by then and at its next look.
        return peerDeparture() >= Departure.SEALED
                ? theirLong(SEALED_HEAD) < position
                : hungUp && peerRingHead() < position;
    }

    public void setWillPages(int count) {
        // Release: publishes the will to the read in peerWillPages.
        Memory.putIntRelease(ours + WILL_PAGES, count);
    }

    public int peerWillPages() {
        return theirInt(WILL_PAGES);
    }

    private int theirInt(int field) {
        return Memory.getIntVolatile(theirs + field);
    }

    private long theirLong(int field) {
        return Memory.getLongVolatile(theirs + field);
    }
}

package io.jbinder.engine.internal.send;

import io.jbinder.engine.internal.arena.BestFitAllocator;
import io.jbinder.engine.internal.channel.SegmentLayout;
import io.jbinder.parcel.internal.buffer.Lease;

/** A block of a peer's region. It is freed once no parcel writes in it and the peer no longer reads it. */
public final class Buffer implements Lease {
    final Outbox outbox;
    private final long segment;

    // Guarded by the outbox.
    int block;

    Region.Part home;
    Region.Part chargedTo;
    int place;
    int size;
    boolean leased;
    boolean sensitive;
    int bytesCharged;
    int descriptorsCharged;
    volatile boolean inFlight;

    Buffer(Outbox outbox, long segment, Region.Part home) {
        this.outbox = outbox;
        this.segment = segment;
        this.home = home;
        this.chargedTo = home;
    }

    @Override
    public long address() {
        return segment + offset();
    }

    @Override
    public int capacity() {
        return size;
    }

    @Override
    public boolean isWritable() {
        return !inFlight;
    }

    @Override
    public void release() {
        outbox.endLease(this);
    }

    long offset() {
        return SegmentLayout.REGION + (long) place * BestFitAllocator.ALIGNMENT;
    }
}

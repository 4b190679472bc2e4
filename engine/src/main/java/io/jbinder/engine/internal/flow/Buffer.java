package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.allocator.BestFitAllocator;
import io.jbinder.parcel.internal.buffer.Lease;
import io.jbinder.platform.internal.arena.Block;

/** A block of a peer's region. It is freed once no parcel writes in it and the peer no longer reads it. */
public final class Buffer implements Lease {
    final Outbox outbox;
    private final Segment segment;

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

    Buffer(Outbox outbox, Segment segment, Region.Part home) {
        this.outbox = outbox;
        this.segment = segment;
        this.home = home;
        this.chargedTo = home;
    }

    @Override
    public long address() {
        return segment.address() + offset();
    }

    @Override
    public int capacity() {
        return size;
    }

    @Override
    public Block block() {
        return segment.block();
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

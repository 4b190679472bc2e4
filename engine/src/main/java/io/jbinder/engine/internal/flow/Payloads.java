package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.parcel.internal.buffer.Lease;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.arena.Block;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Gives parcels the payloads that lie in a peer's region: small ones as copies, large ones where they are. */
public final class Payloads {
    private static final int MAX_SPARE = 64;

    private final Channel channel;
    private final Segment theirs;
    private final Outbox outbox;
    private final boolean copiesAll;
    /** It never has to grow, so a release cannot fail. */
    private final Deque<Received> spare = new ArrayDeque<>(MAX_SPARE + 1);

    public Payloads(Channel channel, Outbox outbox, boolean copiesAll) {
        this.channel = channel;
        this.theirs = channel.theirs();
        this.outbox = outbox;
        this.copiesAll = copiesAll;
    }

    /**
     * The caller has retained the channel.
     *
     * @param parcel null to drop the payload
     * @param freesBuffer whether the peer expects BC_FREE_BUFFER
     */
    public void deliver(Header header, @Nullable ParcelBuffer parcel, boolean freesBuffer) {
        Received lease = lease(header, freesBuffer);
        if (parcel != null && !copiesAll && header.size > SegmentLayout.INLINE_CAPACITY) {
            parcel.receive(lease, header.size);
            return;
        }
        try {
            if (parcel != null) {
                parcel.receiveCopy(lease.address, header.size);
            }
        } finally {
            lease.release();
        }
    }

    private Received lease(Header header, boolean freesBuffer) {
        Received lease;
        synchronized (this) {
            lease = spare.isEmpty() ? new Received() : spare.pop();
        }
        lease.address = theirs.address() + header.payloadOffset();
        lease.size = header.size;
        lease.place = header.place;
        lease.freesBuffer = freesBuffer;
        lease.sensitive = header.isSensitive();
        channel.retainAgain();
        return lease;
    }

    private final class Received implements Lease {
        long address;
        int size;
        int place;
        boolean freesBuffer;
        boolean sensitive;

        @Override
        public long address() {
            return address;
        }

        @Override
        public int capacity() {
            return size;
        }

        @Override
        public Block block() {
            return theirs.block();
        }

        @Override
        public boolean isWritable() {
            return false;
        }

        @Override
        public void release() {
            if (freesBuffer) {
                // Only the writer can zero a buffer, so it is woken to do that at once.
                outbox.command(Command.FREE_BUFFER, place, 0, 0, 0, sensitive);
            }
            channel.release();
            synchronized (Payloads.this) {
                if (spare.size() < MAX_SPARE) {
                    spare.push(this);
                }
            }
        }
    }
}

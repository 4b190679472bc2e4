package io.jbinder.engine.internal.send;

import io.jbinder.engine.internal.arena.BestFitAllocator;
import io.jbinder.engine.internal.arena.Block;
import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.Limits;
import io.jbinder.engine.internal.channel.Segment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Our region in a peer's arena. Guarded by its outbox.
 *
 * <p>Parcels that are written in place have a half of their own, for which nobody ever waits. The other half holds
 * only what is in flight, so a parcel that its owner keeps can never block a call. Together they have no more in flight
 * than the region's size.
 */
final class Region {
    /** Each message with descriptors is a socket buffer too. This keeps their number well within the socket's room. */
    private static final int MIN_DESCRIPTOR_CHARGE = 4;

    private static final int MAX_SPARE = 1024;

    private final Outbox outbox;
    private final Segment segment;
    private final int size;
    private final BestFitAllocator copies;
    private final BestFitAllocator staging;
    private final Int2ObjectHashMap<Buffer> awaitingFree = new Int2ObjectHashMap<>();
    private final Deque<Buffer> spare = new ArrayDeque<>();
    private long bytesInFlight;
    private int buffersInFlight;
    private int descriptorsInFlight;

    Region(Outbox outbox, Segment segment) {
        this.outbox = outbox;
        this.segment = segment;
        this.size = segment.regionSize();
        this.copies = new BestFitAllocator(size);
        this.staging = new BestFitAllocator(size);
    }

    long bytesInFlight() {
        return bytesInFlight;
    }

    int buffersInFlight() {
        return buffersInFlight;
    }

    @Nullable
    Buffer lease(int capacity) {
        Buffer buffer = allocate(capacity, true);
        if (buffer != null) {
            buffer.leased = true;
        }
        return buffer;
    }

    void endLease(Buffer buffer) {
        buffer.leased = false;
        freeIfUnused(buffer);
    }

    /** The buffer in which the message will travel: the one that it was written in, if it can. Null if it must wait. */
    @Nullable
    Buffer admit(Outgoing message) {
        Header header = message.header;
        int bytes = (int) header.footprint();
        int descriptors = header.descriptors == 0 ? 0 : Math.max(header.descriptors, MIN_DESCRIPTOR_CHARGE);
        if (bytesInFlight + bytes > size || descriptorsInFlight + descriptors > Limits.DESCRIPTORS) {
            return null;
        }
        Buffer buffer = message.staged;
        if (buffer == null || buffer.inFlight || buffer.size < bytes) {
            buffer = allocate(bytes, false);
        }
        if (buffer != null) {
            buffer.inFlight = true;
            buffer.sensitive |= header.isSensitive();
            buffer.bytesCharged = bytes;
            buffer.descriptorsCharged = descriptors;
            bytesInFlight += bytes;
            descriptorsInFlight += descriptors;
            buffersInFlight++;
        }
        return buffer;
    }

    void awaitFree(Buffer buffer) {
        awaitingFree.put(buffer.place, buffer);
    }

    /** False if the peer has no buffer there to free. */
    boolean onFreed(int place) {
        Buffer buffer = awaitingFree.remove(place);
        if (buffer != null) {
            land(buffer);
        }
        return buffer != null;
    }

    /** The peer has finished with the buffer, or never got it. */
    void land(Buffer buffer) {
        buffer.inFlight = false;
        bytesInFlight -= buffer.bytesCharged;
        descriptorsInFlight -= buffer.descriptorsCharged;
        buffersInFlight--;
        freeIfUnused(buffer);
    }

    private @Nullable Buffer allocate(int bytes, boolean staged) {
        Block block = (staged ? staging : copies).allocate(bytes);
        if (block == null) {
            return null;
        }
        Buffer buffer = spare.isEmpty() ? new Buffer(outbox, segment.address()) : spare.pop();
        buffer.block = block;
        buffer.isStaged = staged;
        buffer.place = ((staged ? size : 0) + block.offset()) / BestFitAllocator.ALIGNMENT;
        buffer.size = block.size();
        buffer.sensitive = false;
        return buffer;
    }

    private void freeIfUnused(Buffer buffer) {
        if (buffer.leased || buffer.inFlight) {
            return;
        }
        if (buffer.sensitive) {
            segment.zero(buffer.offset(), buffer.size);
        }
        (buffer.isStaged ? staging : copies).free(Objects.requireNonNull(buffer.block));
        if (spare.size() < MAX_SPARE) {
            spare.push(buffer);
        }
    }
}

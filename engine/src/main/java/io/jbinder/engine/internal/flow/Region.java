package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.allocator.BestFitAllocator;
import io.jbinder.platform.internal.vendor.LongMap;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Our region in a peer's arena. Guarded by its outbox.
 *
 * <p>Parcels that are written in place have a part of their own, for which nobody ever waits, so a parcel that its
 * owner keeps can never block a call. Calls and replies each have a part for copies, and a budget. They cannot share
 * one: a call keeps its room until its reply, so two processes that call each other would wait for each other.
 * Each also has a bypass, for small messages while a large one waits for the part to drain.
 */
final class Region {
    /** Each message with descriptors is a socket buffer too. This keeps their number well within the socket's room. */
    private static final int MIN_DESCRIPTOR_CHARGE = 4;

    private static final int MAX_SPARE = 1024;

    /** A stretch of the region, and the bytes that its kind of message has in flight, there or in place. */
    static final class Part {
        final long start;
        final int size;
        final BestFitAllocator blocks;
        long bytesInFlight;

        Part(long start, int size) {
            this.start = start;
            this.size = size;
            this.blocks = new BestFitAllocator(size);
        }

        Part followedBy(int nextSize) {
            return new Part(start + size, nextSize);
        }
    }

    private final Outbox outbox;
    private final Segment segment;
    private final Part calls;
    private final Part staging;
    private final Part replies;
    private final Part callBypass;
    private final Part replyBypass;
    private final LongMap<Buffer> awaitingFree = new LongMap<>();
    private final Deque<Buffer> spare = new ArrayDeque<>();
    private int buffersInFlight;
    private int callDescriptors;
    private int replyDescriptors;

    Region(Outbox outbox, Segment segment) {
        this.outbox = outbox;
        this.segment = segment;
        int size = segment.regionSize();
        this.calls = new Part(0, size);
        this.staging = calls.followedBy(size);
        this.replies = staging.followedBy(size);
        this.callBypass = replies.followedBy(SegmentLayout.bypassSize(size));
        this.replyBypass = callBypass.followedBy(SegmentLayout.bypassSize(size));
    }

    static int descriptorCharge(Header message) {
        return message.descriptors == 0 ? 0 : Math.max(message.descriptors, MIN_DESCRIPTOR_CHARGE);
    }

    int descriptorsInFlight() {
        return callDescriptors + replyDescriptors;
    }

    long bytesInFlight() {
        return calls.bytesInFlight + replies.bytesInFlight + callBypass.bytesInFlight + replyBypass.bytesInFlight;
    }

    int buffersInFlight() {
        return buffersInFlight;
    }

    @Nullable
    Buffer lease(int capacity) {
        Buffer buffer = allocate(capacity, staging);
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
    Buffer admit(Outgoing message, Lines lines) {
        Header header = message.header;
        int bytes = (int) header.footprint();
        int descriptors = descriptorCharge(header);
        Part part = partFor(message.isReply, lines.mustBypass(message));
        int descriptorsInFlight = message.isReply ? replyDescriptors : callDescriptors;
        if (part.bytesInFlight + bytes > part.size || descriptorsInFlight + descriptors > Limits.DESCRIPTORS) {
            return null;
        }
        Buffer buffer = message.staged;
        if (buffer == null || buffer.inFlight || buffer.size < bytes) {
            buffer = allocate(bytes, part);
        }
        if (buffer != null) {
            buffer.inFlight = true;
            buffer.sensitive |= header.isSensitive();
            buffer.bytesCharged = bytes;
            buffer.descriptorsCharged = descriptors;
            buffer.chargedTo = part;
            part.bytesInFlight += bytes;
            countDescriptors(part, descriptors);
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
        buffer.chargedTo.bytesInFlight -= buffer.bytesCharged;
        countDescriptors(buffer.chargedTo, -buffer.descriptorsCharged);
        buffersInFlight--;
        freeIfUnused(buffer);
    }

    private Part partFor(boolean isReply, boolean bypass) {
        if (bypass) {
            return isReply ? replyBypass : callBypass;
        }
        return isReply ? replies : calls;
    }

    private void countDescriptors(Part part, int delta) {
        if (part == replies || part == replyBypass) {
            replyDescriptors += delta;
        } else {
            callDescriptors += delta;
        }
    }

    private @Nullable Buffer allocate(int bytes, Part part) {
        int block = part.blocks.allocate(bytes);
        if (block == BestFitAllocator.NO_BLOCK) {
            return null;
        }
        Buffer buffer = spare.isEmpty() ? new Buffer(outbox, segment, part) : spare.pop();
        buffer.block = block;
        buffer.home = part;
        buffer.place = (int) ((part.start + part.blocks.offsetOf(block)) / BestFitAllocator.ALIGNMENT);
        buffer.size = part.blocks.sizeOf(block);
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
        buffer.home.blocks.free(buffer.block);
        if (spare.size() < MAX_SPARE) {
            spare.push(buffer);
        }
    }
}

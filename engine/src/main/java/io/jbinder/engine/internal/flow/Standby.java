package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Segment;
import org.jspecify.annotations.Nullable;

/**
 * The buffer for the next parcel that is written in place, made ready by a thread that would otherwise only spin.
 * Guarded by its outbox.
 *
 * <p>Best fit hands out the lines that the peer has just read, and each store to one waits for the other core to give
 * it up. So two buffers take turns, and the lines of one are taken back while the peer works on the other.
 */
final class Standby {
    private final Region region;
    private final Segment segment;
    private @Nullable Buffer buffer;
    private int expectedSize;
    private int readyBytes;
    private boolean hasWork;

    Standby(Region region, Segment segment) {
        this.region = region;
        this.segment = segment;
    }

    /** A hint without the lock, and exact with it. */
    boolean hasWork() {
        return hasWork;
    }

    /** Leases this buffer if it suits, or else another, and expects a parcel of the same size next. */
    @Nullable
    Buffer lease(int size) {
        expectedSize = size;
        hasWork = true;
        Buffer leased = buffer;
        if (leased != null && suits(leased)) {
            buffer = null;
            return leased;
        }
        leased = region.lease(size);
        return leased == null && giveUp() ? region.lease(size) : leased;
    }

    /** One short step, so that the thread soon looks again for what it waits for. */
    void prepare() {
        Buffer next = buffer;
        if (next == null || !suits(next)) {
            giveUp();
            next = region.lease(expectedSize);
            buffer = next;
            readyBytes = 0;
        }
        if (next != null) {
            int step = Math.min(Segment.TAKE_BACK_BYTES, next.size - readyBytes);
            segment.takeBack(next.offset() + readyBytes, step);
            readyBytes += step;
        }
        hasWork = next != null && readyBytes < next.size;
    }

    private boolean suits(Buffer candidate) {
        return expectedSize <= candidate.size && candidate.size / 2 <= expectedSize;
    }

    private boolean giveUp() {
        Buffer unused = buffer;
        if (unused != null) {
            buffer = null;
            region.endLease(unused);
        }
        return unused != null;
    }
}

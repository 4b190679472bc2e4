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
    /** Turns of a spin between the first step and the second. A peer that answers within them has read little. */
    private static final int PAUSE_TURNS = 24;

    private final Region region;
    private final Segment segment;
    private @Nullable Buffer buffer;
    private int expectedSize;
    private int readyBytes;
    private boolean hasWork;
    private int pause;

    Standby(Region region, Segment segment) {
        this.region = region;
        this.segment = segment;
    }

    /** A hint without the lock, and exact with it. */
    boolean hasWork() {
        return hasWork;
    }

    /** Counts one turn of a spin, and says whether to take a step. It needs no lock: a lost count does no harm. */
    boolean isStepDue() {
        return hasWork && (pause <= 0 || --pause == 0);
    }

    /** Leases this buffer if it suits, or else another, and expects a parcel of the same size next. */
    @Nullable
    Buffer lease(int size) {
        expectedSize = size;
        hasWork = true;
        pause = 0;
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
            pause = readyBytes == 0 && next.size > 2 * step ? PAUSE_TURNS : 0;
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

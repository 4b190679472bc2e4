package io.jbinder.engine.internal.calls.stream;

import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelObject;

/**
 * How much of one stream may be on its way. Both ends work it out from the size of the receiver's region.
 *
 * <p>Oneway calls from one peer may hold half of that region. A window is a sixteenth of that half, so subscribers that
 * block use up their process's threads before they use up the room for other calls.
 */
final class Window {
    private static final int SMALLEST_REGION = 64 << 10;
    private static final int LARGEST_WINDOW = 128 << 10;

    private final int regionSize;
    private final int size;

    Window(int regionSize) {
        this.regionSize = Math.max(regionSize, SMALLEST_REGION);
        this.size = Math.min(this.regionSize / 32, LARGEST_WINDOW);
    }

    int regionSize() {
        return regionSize;
    }

    /** A batch of items is full at this size. */
    int batchBytes() {
        return size / 4;
    }

    /** A piece is cut at this size. It is more than a batch, which its last item takes past the mark. */
    int pieceBytes() {
        return size / 8 * 3;
    }

    boolean hasRoomForPiece(long unconfirmed) {
        return unconfirmed + pieceBytes() <= size;
    }

    /** Whether the receiver confirms, once it has consumed this much. A sender may then hold items back for that. */
    boolean callsForCredit(long unconfirmed) {
        return unconfirmed >= size / 2;
    }

    /** Small messages count for more than their bytes, so that a burst of them soon turns into batches. */
    long costOf(Parcel message) {
        ParcelBuffer buffer = ParcelBuffer.of(message);
        long cost = size / 32L + buffer.size();
        for (int i = 0; i < buffer.objectCount(); i++) {
            cost += costOf(buffer.object(i));
        }
        return cost;
    }

    /** Descriptors in flight are limited for the whole peer, so one stream gets only a part of them. */
    int costOf(ParcelObject object) {
        return object instanceof BinderObject ? ObjectTableLayout.ENTRY_SIZE : size / 64;
    }

    /** Holds an item to the limits of a reply. It has {@code bytes} in all, and the objects from {@code start} on. */
    void checkItem(int bytes, ParcelBuffer holder, int start) throws TransactionTooLargeException {
        long footprint = bytes;
        int descriptors = 0;
        for (int i = holder.objectCount() - 1; i >= 0 && holder.objectOffset(i) >= start; i--) {
            footprint += ObjectTableLayout.ENTRY_SIZE;
            descriptors += holder.object(i) instanceof BinderObject ? 0 : 1;
        }
        if (footprint > regionSize) {
            throw new TransactionTooLargeException("A stream's item of " + footprint
                    + " bytes does not fit the subscriber's region of " + regionSize
                    + " bytes. Send smaller items, or raise its jbinder.regionSize");
        }
        if (descriptors > Limits.DESCRIPTORS) {
            throw new TransactionTooLargeException(
                    "A stream's item may carry " + Limits.DESCRIPTORS + " descriptors, not " + descriptors);
        }
    }
}

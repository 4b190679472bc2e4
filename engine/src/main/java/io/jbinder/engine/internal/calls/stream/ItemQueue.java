package io.jbinder.engine.internal.calls.stream;

import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The items that have been emitted and not sent, in batches outside the heap. One thread at a time may use it. */
final class ItemQueue {
    /** They may be descriptors, which are scarcer than bytes. */
    private static final int BATCH_OBJECTS = 32;

    private final Window window;
    private final Deque<Parcel> full = new ArrayDeque<>(2);
    private @Nullable Parcel filling;
    private long bytes;

    // Where the next piece of the first full batch begins.
    private int offset;
    private int nextObject;

    ItemQueue(Window window) {
        this.window = window;
    }

    long bytes() {
        return bytes;
    }

    boolean hasFullBatch() {
        return !full.isEmpty();
    }

    boolean hasPartialBatch() {
        return filling != null;
    }

    /** Returns the item's size. If this throws, the queue is as it was. */
    <T> int add(T item, BiConsumer<Parcel, T> writeItem) throws TransactionTooLargeException {
        Parcel batch = filling != null ? filling : Parcel.obtain();
        filling = batch;
        ParcelBuffer buffer = ParcelBuffer.of(batch);
        int before = buffer.size();
        boolean fills;
        try {
            int start = buffer.beginLength();
            writeItem.accept(batch, item);
            buffer.endLength(start);
            fills = buffer.size() >= window.batchBytes() || buffer.objectCount() >= BATCH_OBJECTS;
            // An item that does not fill a batch is far from every limit.
            if (fills) {
                window.checkItem(buffer.size() - start, buffer, start);
            }
        } catch (Throwable e) {
            buffer.resize(before);
            throw e;
        }
        int size = buffer.size() - before;
        bytes += size;
        if (fills) {
            seal();
        }
        return size;
    }

    /** Makes the partial batch count as full. */
    void seal() {
        if (filling != null) {
            full.add(filling);
            filling = null;
        }
    }

    /** Moves the next piece of the first full batch to the message. */
    void movePieceTo(Parcel message) {
        Parcel batch = full.element();
        ParcelBuffer buffer = ParcelBuffer.of(batch);
        int end = endOfPiece(buffer);
        if (buffer.isSensitive()) {
            message.markSensitive();
        }
        message.appendFrom(batch, offset, end - offset);
        bytes -= end - offset;
        offset = end;
        if (end == buffer.size()) {
            offset = 0;
            nextObject = 0;
            full.remove().recycle();
        }
    }

    void clear() {
        seal();
        while (!full.isEmpty()) {
            full.remove().recycle();
        }
        bytes = 0;
    }

    /** Objects take their share of a piece, and none is cut in two. */
    private int endOfPiece(ParcelBuffer batch) {
        int end = Math.min(batch.size(), offset + window.pieceBytes());
        int room = window.pieceBytes();
        for (; nextObject < batch.objectCount() && batch.objectOffset(nextObject) < end; nextObject++) {
            int start = batch.objectOffset(nextObject);
            room -= window.costOf(batch.object(nextObject));
            if (start + ParcelObject.FLAT_SIZE - offset > room) {
                return start;
            }
        }
        return end;
    }
}

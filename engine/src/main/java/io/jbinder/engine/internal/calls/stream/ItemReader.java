package io.jbinder.engine.internal.calls.stream;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the items in the pieces of a stream, and joins those that were cut. One thread at a time may use it. */
final class ItemReader<T> {
    private final Window window;
    private final Function<Parcel, T> readItem;

    /** What has arrived of an item that was cut. It is kept while the subscriber has the item, which may view it. */
    private @Nullable Parcel joined;

    private int missing;

    ItemReader(Window window, Function<Parcel, T> readItem) {
        this.window = window;
        this.readItem = readItem;
    }

    boolean isInsideItem() {
        return missing > 0;
    }

    /** The next item, or null if the piece completes no more. */
    @Nullable
    T next(Parcel piece) throws RemoteException {
        if (missing > 0) {
            return join(piece);
        }
        close();
        if (piece.dataAvail() == 0) {
            return null;
        }
        int length = piece.readInt();
        if (length < 0) {
            throw Messages.violation("an item of " + length + " bytes");
        }
        if (length <= piece.dataAvail()) {
            return read(piece, piece.dataPosition() + length);
        }
        joined = Parcel.obtain();
        missing = length;
        return join(piece);
    }

    void close() {
        Parcel parts = joined;
        if (parts != null) {
            joined = null;
            parts.recycle();
        }
    }

    private @Nullable T join(Parcel piece) throws RemoteException {
        Parcel parts = Objects.requireNonNull(joined);
        int length = Math.min(missing, piece.dataAvail());
        if (ParcelBuffer.of(piece).isSensitive()) {
            parts.markSensitive();
        }
        parts.appendFrom(piece, piece.dataPosition(), length);
        piece.setDataPosition(piece.dataPosition() + length);
        missing -= length;
        window.checkItem(parts.dataSize() + missing, ParcelBuffer.of(parts), 0);
        if (missing > 0) {
            return null;
        }
        parts.setDataPosition(0);
        return read(parts, parts.dataSize());
    }

    private T read(Parcel holder, int end) {
        T item = readItem.apply(holder);
        if (holder.dataPosition() > end) {
            throw new BadParcelableException("A stream's item is shorter than its type needs");
        }
        if (item == null) {
            throw new BadParcelableException("A stream's item is null");
        }
        holder.setDataPosition(end);
        return item;
    }
}

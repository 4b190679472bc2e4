package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import org.jspecify.annotations.Nullable;

/**
 * A result that is too large for one oneway call, which may fill half of a region where a reply may fill all of it. It
 * travels in thirds, and an instance puts those together again. Safe for any thread.
 */
final class ResultParts {
    static final int COUNT = 3;

    private @Nullable Parcel received;
    private int count;
    private boolean closed;

    /** Where each part begins, and then where the last ends. No cut goes through an object. */
    static int[] cuts(ParcelBuffer result, int start) {
        long weight = result.size() - start + (long) result.objectCount() * ObjectTableLayout.ENTRY_SIZE;
        int[] cuts = new int[COUNT + 1];
        for (int part = 0; part < COUNT; part++) {
            cuts[part] = cutAt(result, start + weight * part / COUNT);
        }
        cuts[COUNT] = result.size();
        return cuts;
    }

    /** Keeps the rest of the parcel. After the last part it returns the whole, which the caller must recycle. */
    synchronized @Nullable Parcel add(Parcel part) {
        if (closed) {
            return null;
        }
        Parcel whole = received != null ? received : Parcel.obtain();
        received = whole;
        whole.appendFrom(part, part.dataPosition(), part.dataAvail());
        if (++count < COUNT) {
            return null;
        }
        closed = true;
        received = null;
        whole.setDataPosition(0);
        return whole;
    }

    synchronized void discard() {
        closed = true;
        if (received != null) {
            received.recycle();
            received = null;
        }
    }

    /** An object weighs its entry in the table beside its bytes. */
    private static int cutAt(ParcelBuffer result, long weight) {
        int before = 0;
        long left = weight;
        while (before < result.objectCount() && result.objectOffset(before) < left) {
            before++;
            left -= ObjectTableLayout.ENTRY_SIZE;
        }
        int afterObjects = before == 0 ? 0 : result.objectOffset(before - 1) + ParcelObject.FLAT_SIZE;
        return Math.max(afterObjects, (int) left & -Integer.BYTES);
    }
}

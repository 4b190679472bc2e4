package io.jbinder.parcel.internal.buffer;

import org.jspecify.annotations.Nullable;

/** Where a parcel that outgrows its small private buffer is best written: in its receiver's arena. */
public interface Placement {
    /** Lends at least {@code capacity} writable bytes, or returns null at once if there is no room. */
    @Nullable
    Lease place(int capacity);
}

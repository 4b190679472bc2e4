package io.jbinder.jmh.internal.binder;

import io.jbinder.jmh.internal.rig.Words;
import io.jbinder.parcel.ParcelView;

/** The {@link Words}, where they lie in a parcel. */
final class ViewWords {
    private ViewWords() {}

    static void fill(ParcelView request, int bytes, long seed) {
        for (int offset = 0; offset < bytes; offset += Long.BYTES) {
            request.putLong(offset, seed + offset);
        }
    }

    static void answer(ParcelView request, ParcelView answer, int bytes) {
        for (int offset = 0; offset < bytes; offset += Long.BYTES) {
            answer.putLong(offset, ~request.getLong(offset));
        }
    }

    /** {@code flipped} is 0 for a request, and -1 for an answer. */
    static boolean matches(ParcelView words, int bytes, long seed, long flipped) {
        long wrongBits = 0;
        for (int offset = 0; offset < bytes; offset += Long.BYTES) {
            wrongBits |= words.getLong(offset) ^ (seed + offset) ^ flipped;
        }
        return wrongBits == 0;
    }
}

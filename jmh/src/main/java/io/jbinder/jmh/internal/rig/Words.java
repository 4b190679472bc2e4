package io.jbinder.jmh.internal.rig;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The work that every transport does. The word at byte offset {@code o} of a request is {@code seed + o}, and its
 * answer is the complement. The seed takes a long stride for each call, so that no word repeats.
 */
public final class Words {
    private static final long STRIDE = 0x9E37_79B9_7F4A_7C15L;

    private Words() {}

    public static long next(long seed) {
        return seed + STRIDE;
    }

    public static void fill(ByteBuffer request, long seed) {
        for (int offset = 0; offset < request.capacity(); offset += Long.BYTES) {
            request.putLong(offset, seed + offset);
        }
    }

    public static void answerInPlace(ByteBuffer request) {
        for (int offset = 0; offset < request.capacity(); offset += Long.BYTES) {
            request.putLong(offset, ~request.getLong(offset));
        }
    }

    public static void check(ByteBuffer answer, int size, long seed) {
        long wrongBits = answer.capacity() ^ size;
        for (int offset = 0; offset < answer.capacity(); offset += Long.BYTES) {
            wrongBits |= answer.getLong(offset) ^ ~(seed + offset);
        }
        require(wrongBits == 0);
    }

    /** Words are little-endian, as a parcel's are, so that no peer pays for swapping bytes. */
    public static ByteBuffer of(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    public static void require(boolean rightAnswer) {
        if (!rightAnswer) {
            throw new IllegalStateException("The answer is wrong");
        }
    }
}

package io.jbinder.jmh.internal.aeron;

import io.aeron.Aeron;
import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.logbuffer.BufferClaim;
import io.jbinder.jmh.internal.rig.Rig;
import java.util.concurrent.locks.LockSupport;
import org.agrona.BitUtil;
import org.agrona.BufferUtil;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** An exclusive IPC publication and the image that answers it. Messages are written in the log where they fit. */
final class Duplex implements AutoCloseable {
    static final int REQUESTS = 1;
    static final int ANSWERS = 2;

    /** The largest that Aeron allows. */
    private static final int MTU_BYTES = 65_504;

    /** Room for what is sent while the driver sleeps, so that no sender waits for it. */
    private static final int TERM_BYTES = Integer.getInteger("jbinder.bench.aeronTerm", 16 << 20);

    private static final String CHANNEL = "aeron:ipc?sparse=false|mtu=" + MTU_BYTES + "|term-length=" + TERM_BYTES;

    private final Aeron aeron;
    private final ExclusivePublication publication;
    private final Subscription subscription;
    private final BufferClaim claim = new BufferClaim();
    private final UnsafeBuffer staging;
    private boolean claimed;

    Duplex(Rig.Folders folders, int sendOn, int receiveOn, int largestMessage) {
        aeron = Aeron.connect(
                new Aeron.Context().aeronDirectoryName(directory(folders)).preTouchMappedMemory(true));
        publication = aeron.addExclusivePublication(CHANNEL, sendOn);
        subscription = aeron.addSubscription(CHANNEL, receiveOn);
        staging = new UnsafeBuffer(BufferUtil.allocateDirectAligned(largestMessage, BitUtil.CACHE_LINE_LENGTH));
    }

    static String directory(Rig.Folders folders) {
        return folders.memory().resolve("aeron").toString();
    }

    /** {@code flipped} is 0 for a request, and -1 for an answer. */
    static boolean matches(DirectBuffer words, int start, int length, long seed, long flipped) {
        long wrongBits = 0;
        for (int offset = 0; offset < length; offset += Long.BYTES) {
            wrongBits |= words.getLong(start + offset) ^ (seed + offset) ^ flipped;
        }
        return wrongBits == 0;
    }

    Image awaitImage() {
        while (subscription.hasNoImages() || !publication.isConnected()) {
            LockSupport.parkNanos(1_000_000);
        }
        return subscription.imageAtIndex(0);
    }

    /** The buffer in which to write the next message, from {@link #start()} on. */
    MutableDirectBuffer begin(int length) {
        claimed = length <= publication.maxPayloadLength();
        if (!claimed) {
            return staging;
        }
        while (mustRetry(publication.tryClaim(length, claim))) {
            Thread.onSpinWait();
        }
        return claim.buffer();
    }

    int start() {
        return claimed ? claim.offset() : 0;
    }

    void commit(int length) {
        if (claimed) {
            claim.commit();
            return;
        }
        while (mustRetry(publication.offer(staging, 0, length))) {
            Thread.onSpinWait();
        }
    }

    @Override
    public void close() {
        aeron.close();
    }

    private static boolean mustRetry(long position) {
        if (position == Publication.CLOSED || position == Publication.MAX_POSITION_EXCEEDED) {
            throw new IllegalStateException(Publication.errorString(position));
        }
        return position < 0;
    }
}

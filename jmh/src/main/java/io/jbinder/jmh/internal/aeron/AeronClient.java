package io.jbinder.jmh.internal.aeron;

import io.aeron.Image;
import io.aeron.ImageFragmentAssembler;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.jbinder.jmh.internal.peer.AeronPeer;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Words;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** Sends bare messages, and spins for the answers. */
public final class AeronClient implements AeronPeer.Client {
    private final int size;
    private final Duplex duplex;
    private final Image answers;
    private final FragmentHandler checker = new ImageFragmentAssembler(this::onAnswer);
    private long lastSeed;
    private boolean answered;
    private boolean right;

    public AeronClient(Rig.Folders folders, int size) {
        this.size = size;
        duplex = new Duplex(folders, Duplex.REQUESTS, Duplex.ANSWERS, size);
        answers = duplex.awaitImage();
    }

    @Override
    public void call(long seed) {
        lastSeed = seed;
        answered = false;
        send(seed);
        while (!answered) {
            if (answers.poll(checker, 1) == 0) {
                Thread.onSpinWait();
            }
        }
        Words.require(right);
    }

    @Override
    public void send(long seed) {
        MutableDirectBuffer request = duplex.begin(size);
        int start = duplex.start();
        for (int offset = 0; offset < size; offset += Long.BYTES) {
            request.putLong(start + offset, seed + offset);
        }
        duplex.commit(size);
    }

    /** An empty message asks for the count. */
    @Override
    public long received() {
        duplex.begin(0);
        duplex.commit(0);
        long[] count = new long[1];
        while (answers.poll((buffer, start, length, header) -> count[0] = buffer.getLong(start), 1) == 0) {
            Thread.onSpinWait();
        }
        return count[0];
    }

    @Override
    public void close() {
        duplex.close();
    }

    private void onAnswer(DirectBuffer buffer, int start, int length, Header header) {
        answered = true;
        right = length == size && Duplex.matches(buffer, start, length, lastSeed, -1);
    }
}

package io.jbinder.jmh.internal.aeron;

import io.aeron.Image;
import io.aeron.ImageFragmentAssembler;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.jbinder.jmh.internal.peer.AeronPeer;
import io.jbinder.jmh.internal.rig.Idling;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import io.jbinder.jmh.internal.rig.Words;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.IdleStrategy;

/** Spins on the requests. The media driver is not on an IPC message's path, so its one thread mostly sleeps. */
@SuppressWarnings("NullAway.Init")
public final class AeronServer implements Server {
    private static final int FRAGMENTS_PER_POLL = 256;

    private Duplex duplex;
    private long lastSeed;
    private long received;

    @Override
    public void start(Rig.Folders folders, List<String> arguments) {
        MediaDriver.launch(new MediaDriver.Context()
                .aeronDirectoryName(Duplex.directory(folders))
                .threadingMode(ThreadingMode.SHARED)
                .sharedIdleStrategy(new Dozing()));
        duplex = new Duplex(folders, Duplex.ANSWERS, Duplex.REQUESTS, Integer.parseInt(arguments.get(1)));
        FragmentHandler handler = arguments.get(0).equals(AeronPeer.STREAM)
                ? this::onStream
                : new ImageFragmentAssembler(this::onRequest);
        Server.spawn("echo", () -> {
            Image requests = duplex.awaitImage();
            while (true) {
                if (requests.poll(handler, FRAGMENTS_PER_POLL) == 0) {
                    Idling.spin();
                }
            }
        });
    }

    private void onRequest(DirectBuffer request, int from, int length, Header header) {
        MutableDirectBuffer answer = duplex.begin(length);
        int start = duplex.start();
        for (int offset = 0; offset < length; offset += Long.BYTES) {
            answer.putLong(start + offset, ~request.getLong(from + offset));
        }
        duplex.commit(length);
    }

    private void onStream(DirectBuffer message, int from, int length, Header header) {
        if (length == 0) {
            duplex.begin(Long.BYTES).putLong(duplex.start(), received);
            duplex.commit(Long.BYTES);
        } else {
            lastSeed = Words.next(lastSeed);
            received = received >= 0 && Duplex.matches(message, from, length, lastSeed, 0) ? received + 1 : -1;
        }
    }

    private static final class Dozing implements IdleStrategy {
        private static final long DOZE_NS = 1_000_000;

        @Override
        public void idle(int workCount) {
            if (workCount == 0) {
                idle();
            }
        }

        @Override
        public void idle() {
            Idling.standAside();
            LockSupport.parkNanos(DOZE_NS);
        }

        @Override
        public void reset() {}
    }
}

package io.jbinder.gateway.internal.link;

import io.jbinder.gateway.internal.net.Loop;
import io.jbinder.gateway.internal.net.Pipe;
import io.jbinder.gateway.internal.wire.Frame;
import io.jbinder.gateway.internal.wire.FrameWriter;
import io.jbinder.gateway.internal.wire.Payload;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The frames that wait to be written. Those that gather while the loop is busy go as one message. For any thread. */
final class Outbound {
    /** Calls and replies wait while this much is unwritten. */
    private static final int ROOM = 1 << 20;

    private final Pipe pipe;
    private final Loop loop;
    private final long limit;
    private final Consumer<String> endLink;
    private final Runnable flush = this::flush;

    // Guarded by this.
    private final FrameWriter writer = new FrameWriter();
    private final Deque<byte[]> full = new ArrayDeque<>();
    private long fullBytes;
    private long bytesAwaitingTurn;
    private boolean flushDue;
    private boolean closed;

    Outbound(Pipe pipe, Loop loop, long limit, Consumer<String> endLink) {
        this.pipe = pipe;
        this.loop = loop;
        this.limit = limit;
        this.endLink = endLink;
    }

    /** Never waits. After the link's end the frame is dropped. */
    void send(Frame frame) {
        boolean overflows;
        synchronized (this) {
            if (closed) {
                return;
            }
            writer.add(frame);
            if (writer.size() >= FrameWriter.FULL) {
                fullBytes += writer.size();
                full.add(writer.take());
            }
            overflows = fullBytes > limit;
            if (flushDue && !overflows) {
                return;
            }
            flushDue = true;
        }
        loop.post(overflows ? this::endForOverflow : flush);
    }

    /** The same, once the network has caught up. An interrupt is kept for later. Not for the loop. */
    void sendInTurn(Frame frame, Payload carried) {
        synchronized (this) {
            bytesAwaitingTurn += carried.cost();
            if (fullBytes > ROOM && fullBytes + bytesAwaitingTurn > limit) {
                loop.post(this::endForOverflow);
            }
            boolean interrupted = false;
            while (fullBytes > ROOM && !closed) {
                try {
                    wait();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            bytesAwaitingTurn -= carried.cost();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            send(frame);
        }
    }

    /** For the loop. While the pipe is not ready a flush stays due, since the pipe will ask for one. */
    void flush() {
        while (pipe.isReady()) {
            byte[] message = take();
            if (message == null) {
                return;
            }
            pipe.send(message);
        }
    }

    /** For the loop. It sends what it can, and then the last frame. */
    void close(Frame last) {
        try {
            send(last);
            flush();
        } finally {
            synchronized (this) {
                closed = true;
                full.clear();
                writer.take();
                notifyAll();
            }
        }
    }

    private void endForOverflow() {
        endLink.accept("over " + limit + " bytes wait for the peer to read");
    }

    private synchronized byte @Nullable [] take() {
        byte[] message = full.poll();
        if (message != null) {
            fullBytes -= message.length;
            notifyAll();
            return message;
        }
        flushDue = writer.size() > 0;
        return flushDue ? writer.take() : null;
    }
}

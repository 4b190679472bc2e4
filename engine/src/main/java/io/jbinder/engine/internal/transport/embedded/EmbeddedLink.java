package io.jbinder.engine.internal.transport.embedded;

import io.jbinder.engine.internal.wire.Link;
import io.jbinder.platform.internal.os.DescriptorSets;
import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** One end of a link inside a JVM. Whoever rings runs the other end's listener, so no thread stands between them. */
final class EmbeddedLink implements Link {
    private final EmbeddedLink other;
    private final Linux.Credentials peer;
    private final Queue<int[]> descriptors = new ConcurrentLinkedQueue<>();
    private volatile @Nullable Listener listener;
    private int earlyBells;
    private boolean hungUp;
    private boolean closed;

    EmbeddedLink(Linux.Credentials own, Linux.Credentials peer) {
        this.other = new EmbeddedLink(this, own);
        this.peer = peer;
    }

    private EmbeddedLink(EmbeddedLink other, Linux.Credentials peer) {
        this.other = other;
        this.peer = peer;
    }

    EmbeddedLink otherEnd() {
        return other;
    }

    @Override
    public Linux.Credentials peer() {
        return peer;
    }

    @Override
    public void start(Listener started) {
        int bells;
        boolean gone;
        synchronized (this) {
            listener = started;
            bells = earlyBells;
            gone = hungUp;
        }
        started.onBells(bells);
        if (gone) {
            started.onHangUp();
        }
    }

    @Override
    public boolean ring() {
        Listener heard = other.noteBell();
        if (heard != null) {
            heard.onBells(1);
        }
        return true;
    }

    @Override
    public void sendDescriptors(int[] fds) throws IOException {
        other.deliver(DescriptorSets.duplicate(fds));
    }

    @Override
    public synchronized int[] takeDescriptors() {
        return Objects.requireNonNullElse(descriptors.poll(), new int[0]);
    }

    @Override
    public @Nullable Listener neighbour() {
        return other.listener;
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            closeDescriptors();
        }
        Listener heard = other.noteHangUp();
        if (heard != null) {
            heard.onHangUp();
        }
    }

    private synchronized @Nullable Listener noteBell() {
        if (listener == null) {
            earlyBells++;
        }
        return listener;
    }

    private synchronized @Nullable Listener noteHangUp() {
        hungUp = true;
        return closed ? null : listener;
    }

    private synchronized void deliver(int[] fds) {
        descriptors.add(fds);
        if (closed) {
            closeDescriptors();
        }
    }

    private void closeDescriptors() {
        for (int[] fds = descriptors.poll(); fds != null; fds = descriptors.poll()) {
            Linux.closeAll(fds);
        }
    }
}

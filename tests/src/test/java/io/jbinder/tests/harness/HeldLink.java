package io.jbinder.tests.harness;

import io.jbinder.engine.internal.wire.Link;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Self;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;

/** A link whose bells go nowhere unless the test carries them. */
public final class HeldLink implements Link {
    public final AtomicInteger bells = new AtomicInteger();
    public final Queue<int[]> descriptors = new ArrayDeque<>();
    public Runnable onRing = bells::incrementAndGet;

    @Override
    public Linux.Credentials peer() {
        return Self.CREDENTIALS;
    }

    @Override
    public void start(Listener listener) {}

    @Override
    public boolean ring() {
        onRing.run();
        return true;
    }

    @Override
    public void sendDescriptors(int[] fds) {}

    @Override
    public int[] takeDescriptors() {
        if (descriptors.isEmpty()) {
            throw new ProtocolException("a message without its descriptors");
        }
        return descriptors.remove();
    }

    @Override
    public void close() {
        descriptors.stream().flatMapToInt(Arrays::stream).forEach(Linux::close);
        descriptors.clear();
    }
}

package io.jbinder.tests.harness;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.transport.Sleepers;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.transport.embedded.EmbeddedWorld;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;

/** A real process with no thread and no socket. It does nothing but what the test calls, and never spins. */
public final class Puppet {
    public static final int REGION_SIZE = SegmentLayout.MIN_REGION_SIZE;

    private static final ProcessConfig CONFIG =
            ProcessConfig.defaults().withWaitMode(ProcessConfig.WaitMode.BLOCK).withRegionSize(REGION_SIZE);

    public final LocalProcess process = new LocalProcess(CONFIG, Nowhere::new, behind -> null, closed -> {});

    public Connection connect(long peerId, Channel channel) {
        process.peers().attach(peerId, channel);
        return process.peers().connectionTo(process.peers().find(peerId));
    }

    /** Runs the work that waits in the pool's queue, and returns how much. */
    public int serve() {
        return process.pool().poller().handleQueued();
    }

    /** A proxy for the peer's handle 0. */
    public IBinder rootOf(Connection connection) {
        Ref ref = process.refs().claim(connection.peer(), NodeKey.ROOT, null);
        try {
            return ref.proxy();
        } finally {
            ref.unpin();
        }
    }

    /** A segment over the test's memory, which tells the test when the engine would have unmapped it. */
    public static Segment segment(long address, Runnable onRelease) {
        // The block is only for byte buffers, which a puppet never asks for.
        return new Segment(null, address, REGION_SIZE, onRelease);
    }

    /** Dials go unanswered, as they do to a process that is stopped. */
    private record Nowhere(Transport.Host host) implements Transport {
        @Override
        public void start() {}

        @Override
        public void dial(long peerId) {}

        @Override
        public long contextManager() throws DeadObjectException {
            throw new DeadObjectException(noManagerAdvice());
        }

        @Override
        public void becomeContextManager() {}

        @Override
        public String noManagerAdvice() {
            return "A puppet has no manager";
        }

        @Override
        public Sleepers sleepers() {
            return new EmbeddedWorld().join(host).sleepers();
        }

        @Override
        public void close() {}
    }
}

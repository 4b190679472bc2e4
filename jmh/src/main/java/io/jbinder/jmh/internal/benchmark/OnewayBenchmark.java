package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.meter.Stopwatch;
import io.jbinder.jmh.internal.rig.Feed;
import io.jbinder.jmh.internal.rig.Words;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.CompilerControl;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** A stream of 64 B messages. Back-pressure holds the sender to the receiver's rate, and every message must arrive. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@SuppressWarnings("NullAway.Init")
public class OnewayBenchmark extends Metered {
    private static final long DRAIN_LIMIT_NS = TimeUnit.SECONDS.toNanos(30);
    private static final int CALLS_BETWEEN_STOPS = 100_000;
    private static final long STOP_NS = 1_000_000;

    @Param({"jbinder", "aeron"})
    public String transport;

    private final Stopwatch stopwatch = meter.newStopwatch();
    private Feed feed;
    private long seed;
    private long sent;

    @Setup
    public void connect(BenchmarkParams benchmark) throws Exception {
        feed = Transport.named(transport).openFeed(rig);
        // The stream stops between turns. If the JIT first saw that then, it would compile again while it is measured.
        settle(benchmark, () -> {
            if (sent % CALLS_BETWEEN_STOPS == 0) {
                verify();
                LockSupport.parkNanos(STOP_NS);
            }
            send();
        });
    }

    @Benchmark
    @CompilerControl(CompilerControl.Mode.DONT_INLINE)
    public void send() throws Exception {
        seed = Words.next(seed);
        feed.send(seed);
        sent++;
        stopwatch.count();
    }

    @Override
    void verify() throws Exception {

        long startNs = System.nanoTime();
        for (long received = feed.received(); received != sent; received = feed.received()) {
            Words.require(received >= 0 && System.nanoTime() - startNs < DRAIN_LIMIT_NS);
            LockSupport.parkNanos(1_000_000);
        }
    }
}

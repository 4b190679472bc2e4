package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.meter.Stopwatch;
import io.jbinder.jmh.internal.rig.Tap;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** A call that is answered by a stream of 64 B messages, from the request to the end. The score counts messages. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@SuppressWarnings("NullAway.Init")
public class StreamBenchmark extends Metered {
    private static final int MESSAGES = 50_000;

    @Param({"jbinder", "grpc"})
    public String transport;

    private final Stopwatch stopwatch = meter.newStopwatch();
    private Tap tap;
    private long seed;

    @Setup
    public void connect(BenchmarkParams benchmark) throws Exception {
        tap = Transport.named(transport).openTap(rig);
        settle(benchmark, this::drain);
    }

    @Benchmark
    @OperationsPerInvocation(MESSAGES)
    public void drain() throws Exception {
        tap.drain(++seed, MESSAGES);
        stopwatch.count(MESSAGES);
    }
}

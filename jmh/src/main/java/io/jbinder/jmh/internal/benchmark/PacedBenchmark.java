package io.jbinder.jmh.internal.benchmark;

import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** One call a millisecond, so that the server sleeps between them. The score is the pace: read the percentiles. */
@SuppressWarnings("NullAway.Init")
public class PacedBenchmark extends Metered {
    private static final long PERIOD_NS = 1_000_000;

    private static final long SHORT_PAUSE_NS = 300_000;
    private static final int CALLS_BETWEEN_PAUSES = 20;

    @Param({"jbinder", "socket"})
    public String transport;

    private TimedEcho echo;
    private long dueNs;

    @Setup
    public void connect(BenchmarkParams benchmark) throws Exception {
        echo = timed(transport, TimedEcho.SMALL_BYTES);
        // At the real pace, the JIT would need minutes to compile the path.
        settle(benchmark, () -> {
            for (int i = 0; i < CALLS_BETWEEN_PAUSES; i++) {
                echo.call();
            }
            LockSupport.parkNanos(SHORT_PAUSE_NS);
        });
        dueNs = System.nanoTime();
    }

    @Benchmark
    public void call() throws Exception {
        for (long waitNs = dueNs - System.nanoTime(); waitNs > 0; waitNs = dueNs - System.nanoTime()) {
            LockSupport.parkNanos(waitNs);
        }
        // A late call is not made up for: the next would find the server awake.
        dueNs = Math.max(dueNs, System.nanoTime() - PERIOD_NS / 4) + PERIOD_NS;
        echo.call();
    }
}

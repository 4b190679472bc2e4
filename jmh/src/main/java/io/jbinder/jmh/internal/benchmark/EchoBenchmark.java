package io.jbinder.jmh.internal.benchmark;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** One caller's round trips, back to back. */
@SuppressWarnings("NullAway.Init")
public class EchoBenchmark extends Metered {
    @Param({"jbinder", "aeron", "socket", "limit", "embedded", "direct"})
    public String transport;

    @Param("64")
    public int size;

    private TimedEcho echo;

    @Setup
    public void connect(BenchmarkParams benchmark) throws Exception {
        echo = timed(transport, size);
        settle(benchmark, this::call);
    }

    @Benchmark
    public void call() throws Exception {
        echo.call();
    }
}

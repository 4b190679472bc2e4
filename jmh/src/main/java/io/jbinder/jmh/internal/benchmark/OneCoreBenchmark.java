package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.rig.Proc;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Round trips with both JVMs on the same core. */
@SuppressWarnings("NullAway.Init")
public class OneCoreBenchmark extends Metered {
    @Param({"jbinder", "socket"})
    public String transport;

    private TimedEcho echo;

    @Setup
    public void connect(BenchmarkParams benchmark) throws Exception {
        Proc.confineTo(1);
        echo = timed(transport, TimedEcho.SMALL_BYTES);
        settle(benchmark, this::call);
    }

    @Benchmark
    public void call() throws Exception {
        echo.call();
    }
}

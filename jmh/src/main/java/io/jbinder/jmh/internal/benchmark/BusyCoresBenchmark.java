package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.rig.Proc;
import io.jbinder.jmh.internal.rig.Server;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** One caller and its server on two cores, beside two threads that never rest. */
@SuppressWarnings("NullAway.Init")
public class BusyCoresBenchmark extends Metered {
    private static final int CORES = 2;

    @Param({"jbinder", "socket"})
    public String transport;

    private TimedEcho echo;

    @Setup
    public void connect(BenchmarkParams benchmark) throws Exception {
        Proc.confineTo(CORES);
        echo = timed(transport, TimedEcho.SMALL_BYTES);
        // First, or the JIT would have to compete too.
        settle(benchmark, this::call);
        for (int i = 0; i < CORES; i++) {
            rig.servers().get(0).ask(Server.ADD_BUSY_THREAD);
        }
        settle(benchmark, this::call);
    }

    @Benchmark
    public void call() throws Exception {
        echo.call();
    }
}

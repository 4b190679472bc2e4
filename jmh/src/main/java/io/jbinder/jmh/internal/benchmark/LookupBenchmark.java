package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.binder.ManagerServer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** {@code checkService} on a service manager in another JVM. */
@SuppressWarnings("NullAway.Init")
public class LookupBenchmark extends Metered {
    @Param({"10000", "10"})
    public int names;

    private TimedEcho lookUp;

    @Setup
    public void connect(BenchmarkParams benchmark) throws Exception {
        lookUp = timed(ManagerServer.lookUps(rig, names));
        settle(benchmark, this::call);
    }

    @Benchmark
    public void call() throws Exception {
        lookUp.call();
    }
}

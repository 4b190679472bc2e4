package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.binder.BinderCalls;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** One busy caller of a server that has many other peers, all idle. */
@SuppressWarnings("NullAway.Init")
public class IdlePeersBenchmark extends Metered {
    @Param({"100", "0"})
    public int peers;

    private TimedEcho echo;

    @Setup
    public void connect(BenchmarkParams benchmark) throws Exception {
        echo = timed(Transport.JBINDER.open(rig, TimedEcho.SMALL_BYTES).newCaller());
        BinderCalls.addIdlePeers(rig, peers);
        settle(benchmark, this::call);
    }

    @Benchmark
    public void call() throws Exception {
        echo.call();
    }
}

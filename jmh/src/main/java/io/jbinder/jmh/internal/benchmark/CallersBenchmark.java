package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Proc;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;

/** Sixteen threads that call one server, all on two cores. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@Threads(16)
@Warmup(iterations = 40, time = 100, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init")
public class CallersBenchmark extends Metered {
    @Param({"jbinder", "socket"})
    public String transport;

    private Echo.Endpoint server;

    @State(Scope.Thread)
    public static class Caller {
        TimedEcho echo;

        @Setup
        public void connect(CallersBenchmark shared) throws Exception {
            echo = shared.timed(shared.server.newCaller());
        }
    }

    @Setup
    public void start() throws Exception {
        Proc.confineTo(2);
        server = Transport.named(transport).open(rig, TimedEcho.SMALL_BYTES);
    }

    @Benchmark
    public void call(Caller caller) throws Exception {
        caller.echo.call();
    }
}

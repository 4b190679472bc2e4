package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.binder.BinderServer;
import io.jbinder.jmh.internal.binder.Newcomer;
import io.jbinder.jmh.internal.meter.CallProfiler;
import io.jbinder.jmh.internal.rig.ServerJvm;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** A new JVM's first call to a running server. The score includes starting the JVM; {@link #IN_MAIN} does not. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 1)
@Measurement(iterations = 3)
public class FirstCallBenchmark extends Metered {
    public static final String IN_MAIN = "firstCall";

    @Setup
    public void start() throws IOException {
        rig.start(BinderServer.class);
    }

    @Benchmark
    public void call() throws IOException {
        try (ServerJvm newcomer = rig.start(Newcomer.class)) {
            rig.servers().remove(newcomer);
            CallProfiler.report(IN_MAIN, Double.parseDouble(newcomer.ask(IN_MAIN)), "ns/op");
        }
    }
}

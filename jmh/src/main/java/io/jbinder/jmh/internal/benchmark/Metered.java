package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.meter.Jit;
import io.jbinder.jmh.internal.meter.Meter;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Rig;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/** The settings that the benchmarks share, and a rig whose JVMs are metered in each iteration. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 100, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 10, time = 100, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
        value = 3,
        // An annotation cannot ask the JDK which options it knows.
        jvmArgsPrepend = {
            "-XX:+IgnoreUnrecognizedVMOptions",
            Metered.OPENS_FOR_AERON,
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow"
        })
public abstract class Metered {
    /** Aeron's Agrona needs it, and JBinder does not. */
    public static final String OPENS_FOR_AERON = "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED";

    final Rig rig = new Rig();
    final Meter meter = new Meter(rig);

    @Setup(Level.Iteration)
    public void beginIteration(IterationParams iteration) throws Exception {
        prepare();
        meter.begin(iteration.getType() == IterationType.MEASUREMENT);
    }

    @TearDown(Level.Iteration)
    public void endIteration() throws Exception {
        meter.end();
        verify();
    }

    @TearDown(Level.Trial)
    public void endTrial(BenchmarkParams benchmark) throws IOException {
        String name = benchmark
                .getBenchmark()
                .substring(Metered.class.getPackageName().length() + 1);
        try (rig) {
            meter.dumpProfiles(benchmark.getParamsKeys().stream()
                    .map(key -> "-" + benchmark.getParam(key))
                    .collect(Collectors.joining("", name, "")));
        }
    }

    /** Runs before an iteration is metered. */
    void prepare() throws Exception {}

    /** Runs after an iteration was metered. */
    void verify() throws Exception {}

    final void settle(BenchmarkParams benchmark, Jit.Work work) throws Exception {
        IterationParams warmUp = benchmark.getWarmup();
        Jit.settle(rig, warmUp.getCount() * warmUp.getTime().convertTo(TimeUnit.NANOSECONDS), work);
    }

    final TimedEcho timed(Echo echo) {
        return new TimedEcho(echo, meter.newStopwatch());
    }

    final TimedEcho timed(String transport, int size) throws Exception {
        return timed(Transport.named(transport).open(rig, size).newCaller());
    }
}

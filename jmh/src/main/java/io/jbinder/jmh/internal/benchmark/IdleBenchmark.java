package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.binder.BinderCalls;
import io.jbinder.jmh.internal.binder.BinderServer;
import io.jbinder.jmh.internal.meter.CallProfiler;
import io.jbinder.jmh.internal.rig.Proc;
import io.jbinder.jmh.internal.rig.ServerJvm;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Warmup;

/** What idle channels cost their server: memory for each, and CPU time for the whole JVM. The score means nothing. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public class IdleBenchmark extends Metered {
    public static final String CPU = "idle.cpu";
    public static final String HEAP = "channel.heap";
    public static final String SHARED = "channel.shared";
    public static final int CHANNELS = 100;

    private static final long SETTLE_MS = 1000;
    private static final long WATCH_MS = 3000;

    @Benchmark
    public void rest() throws Exception {
        ServerJvm server = rig.start(BinderServer.class);
        // The first channel also pays for loading classes.
        BinderCalls.addIdlePeers(rig, 1);
        long heap = liveHeap(server);
        long shared = sharedMemory(server);
        BinderCalls.addIdlePeers(rig, CHANNELS);
        CallProfiler.report(HEAP, (liveHeap(server) - heap) / (double) CHANNELS, "B");
        CallProfiler.report(SHARED, (sharedMemory(server) - shared) / (double) CHANNELS, "B");

        Thread.sleep(SETTLE_MS);
        long cpuNs = cpuNs(server);
        long startNs = System.nanoTime();
        Thread.sleep(WATCH_MS);
        CallProfiler.report(CPU, 100.0 * (cpuNs(server) - cpuNs) / (System.nanoTime() - startNs), "%");
        rig.servers().remove(server);
    }

    private static long cpuNs(ServerJvm server) throws IOException {
        long cpuNs = Proc.cpuNs(server.pid(), anyThread -> true);
        if (cpuNs == 0) {
            throw new IOException("This kernel does not report the CPU time of threads");
        }
        return cpuNs;
    }

    private static long liveHeap(ServerJvm server) throws IOException {
        return Long.parseLong(server.ask(BinderServer.LIVE_HEAP));
    }

    private static long sharedMemory(ServerJvm server) throws IOException {
        return Proc.memoryBytes(server.pid(), "RssShmem");
    }
}

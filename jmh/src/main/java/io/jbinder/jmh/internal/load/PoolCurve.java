package io.jbinder.jmh.internal.load;

import io.jbinder.jmh.internal.binder.BinderCalls;
import io.jbinder.jmh.internal.binder.BinderServer;
import io.jbinder.jmh.internal.binder.IEcho;
import io.jbinder.jmh.internal.meter.Stopwatch;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.ServerJvm;
import io.jbinder.perf.internal.run.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Watches a server's pool grow while ever more calls arrive, each of which holds a thread for 5 ms. */
final class PoolCurve {
    private static final long HOLD_NS = 5_000_000;
    private static final double[] RATES = {100, 400, 800, 1600, 2400, 3200};
    private static final int SAMPLES_PER_STEP = 10;

    private PoolCurve() {}

    static List<Series.PoolPoint> measure(long stepNs) throws Exception {
        List<Series.PoolPoint> points = new ArrayList<>();
        try (Rig rig = new Rig()) {
            IEcho service = BinderCalls.remote(rig);
            ServerJvm server = rig.servers().get(0);
            // A thread for each call under way, so that the offered load does not depend on the answers.
            ExecutorService callers = Executors.newCachedThreadPool();
            rig.own(callers::shutdownNow);
            List<Future<?>> calls = new ArrayList<>();
            Echo launch = seed -> calls.add(callers.submit(() -> {
                service.block(HOLD_NS);
                return true;
            }));
            service.block(0);
            long startNs = System.nanoTime();
            for (double rate : RATES) {
                for (int sample = 0; sample < SAMPLES_PER_STEP; sample++) {
                    int threads = Integer.parseInt(server.ask(BinderServer.POOL_SIZE));
                    points.add(new Series.PoolPoint((System.nanoTime() - startNs) / 1e9, threads, rate));
                    FixedRate.run(launch, rate, stepNs / SAMPLES_PER_STEP, new Stopwatch());
                }
            }
            for (Future<?> call : calls) {
                call.get();
            }
        }
        return points;
    }
}

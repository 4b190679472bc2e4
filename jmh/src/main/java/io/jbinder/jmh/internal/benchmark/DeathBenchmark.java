package io.jbinder.jmh.internal.benchmark;

import io.jbinder.engine.BinderProxy;
import io.jbinder.jmh.internal.binder.BinderCalls;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Words;
import io.jbinder.parcel.IBinder;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Warmup;

/** From sending SIGKILL to a server until its client's death recipient runs. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 1)
@Measurement(iterations = 3)
@SuppressWarnings("NullAway.Init")
public class DeathBenchmark extends Metered {
    private final Rig doomed = rig.own(new Rig());
    private CountDownLatch noticed;
    private IBinder server;

    @Override
    void prepare() throws Exception {
        doomed.close();
        server = BinderCalls.remote(doomed).asBinder();
        noticed = new CountDownLatch(1);
        ((BinderProxy) server).process().startThreadPool();
        server.linkToDeath(noticed::countDown, 0);
        Words.require(server.pingBinder());
    }

    @Benchmark
    public void notice() throws InterruptedException {
        doomed.servers().get(0).kill();
        Words.require(noticed.await(30, TimeUnit.SECONDS));
    }
}

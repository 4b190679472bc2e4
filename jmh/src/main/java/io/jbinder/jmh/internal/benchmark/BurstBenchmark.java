package io.jbinder.jmh.internal.benchmark;

import io.jbinder.engine.ProcessConfig.Dispatch;
import io.jbinder.jmh.internal.binder.BinderCalls;
import io.jbinder.jmh.internal.binder.EchoService;
import io.jbinder.jmh.internal.binder.IEcho;
import io.jbinder.jmh.internal.meter.Stopwatch;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import io.jbinder.jmh.internal.rig.Words;
import io.jbinder.parcel.RemoteException;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * Sixteen waiting threads each make a blocking call to a pool that has served one call in its life. The time runs until
 * the last handler has started. Both pools are in this JVM.
 */
@Warmup(iterations = 40, time = 100, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init")
public class BurstBenchmark extends Metered {
    private static final int CALLS = 16;

    @Param({"jbinder", "executor"})
    public String pool;

    private final Stopwatch stopwatch = meter.newStopwatch();
    private final Rig coldPool = new Rig();
    private final Phaser gate = new Phaser(CALLS + 1);
    private volatile Callable<?> call;
    private volatile CountDownLatch running;
    private volatile CountDownLatch released;
    private volatile CountDownLatch returned;

    @Setup
    public void startCallers(BenchmarkParams benchmark) throws Exception {
        rig.own(gate::forceTermination);
        for (int i = 0; i < CALLS; i++) {
            Server.spawn("caller-" + i, () -> {
                while (gate.arriveAndAwaitAdvance() >= 0 && !gate.isTerminated()) {
                    call.call();
                    returned.countDown();
                }
                return true;
            });
        }
        // The pool is cold, not the JVM: a compiler that is still at work would take one of the two cores.
        settle(benchmark, () -> {
            openPool();
            burst();
            closePool();
        });
    }

    @Setup(Level.Invocation)
    public void openPool() throws Exception {
        running = new CountDownLatch(0);
        released = new CountDownLatch(0);
        call = switch (pool) {
            case "jbinder" -> binderPool();
            case "executor" -> cachedExecutor();
            default -> throw new IllegalArgumentException("Unknown pool: " + pool);
        };
        call.call();
        running = new CountDownLatch(CALLS);
        released = new CountDownLatch(1);
        returned = new CountDownLatch(CALLS);
        // Lets every thread, of the pool too, fall asleep.
        do {
            Thread.sleep(2);
        } while (gate.getArrivedParties() < CALLS);
    }

    @Benchmark
    public void burst() throws InterruptedException {
        long startNs = System.nanoTime();
        gate.arrive();
        Words.require(running.await(30, TimeUnit.SECONDS));
        stopwatch.stop(startNs);
    }

    @TearDown(Level.Invocation)
    public void closePool() throws InterruptedException {
        released.countDown();
        returned.await();
        coldPool.close();
    }

    private void handle() {
        running.countDown();
        try {
            released.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Callable<?> binderPool() throws RemoteException {
        EchoService blocking = new EchoService() {
            @Override
            public void block(long nanos) {
                handle();
            }
        };
        IEcho service = BinderCalls.embedded(coldPool, blocking, Dispatch.POOL);
        return () -> {
            service.block(0);
            return true;
        };
    }

    private Callable<?> cachedExecutor() {
        ExecutorService executor = Executors.newCachedThreadPool();
        coldPool.own(executor::shutdown);
        return () -> executor.submit(this::handle).get();
    }
}

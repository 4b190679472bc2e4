package io.jbinder.tests.harness;

import io.jbinder.platform.internal.jvm.Threads;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** Waits for conditions. The limit is only a watchdog. */
public final class Await {
    public static final Duration WATCHDOG = Duration.ofSeconds(40);

    private Await() {}

    public static void until(String what, Callable<Boolean> condition) throws Exception {
        long end = System.nanoTime() + WATCHDOG.toNanos();
        while (!condition.call()) {
            if (System.nanoTime() - end > 0) {
                throw new AssertionError("Never happened: " + what);
            }
            Thread.sleep(2);
        }
    }

    /** The same, for something that needs the collector. */
    public static void untilCollected(String what, Callable<Boolean> condition) throws Exception {
        until(what, () -> {
            System.gc();
            return condition.call();
        });
    }

    public static <T> T get(Future<T> future) throws Exception {
        try {
            return future.get(WATCHDOG.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Exception cause) {
                throw cause;
            }
            throw new AssertionError(e.getCause());
        }
    }

    /** Runs the task on a new thread. */
    public static <T> Future<T> inBackground(Callable<T> task) {
        FutureTask<T> future = new FutureTask<>(task);
        Threads.startDaemon("background", future);
        return future;
    }
}

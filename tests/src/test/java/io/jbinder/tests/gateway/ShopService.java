package io.jbinder.tests.gateway;

import io.jbinder.engine.Binder;
import io.jbinder.engine.CallContext;
import io.jbinder.engine.Deadline;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

record ShopService(String name, BlockingQueue<Long> records) implements Shop {
    ShopService(String name) {
        this(name, new LinkedBlockingQueue<>());
    }

    long next() throws InterruptedException {
        return Objects.requireNonNull(records.poll(Await.WATCHDOG.toSeconds(), TimeUnit.SECONDS), "No call came");
    }

    @Override
    public String whoAmI() {
        return Binder.getCallingUid() + " " + Binder.getCallingPid() + " " + Binder.getCallingSid() + " "
                + CallContext.metadata();
    }

    @Override
    public long millisLeft() {
        return Deadline.timeLeft().map(Duration::toMillis).orElse(-1L);
    }

    @Override
    public void buy(String what) throws SoldOut {
        throw new SoldOut(what);
    }

    @Override
    public long ring(long number) {
        records.add(number);
        return -number;
    }

    @Override
    public void note(long number) {
        records.add(number);
    }

    @Override
    public void linger() {
        records.add(1L);
        while (!CallContext.callerHasGone()) {
            LockSupport.parkNanos(1_000_000);
        }
        records.add(2L);
    }

    @Override
    public CompletableFuture<byte[]> later(int size) {
        CompletableFuture<byte[]> result =
                size < 0 ? new CompletableFuture<>() : CompletableFuture.supplyAsync(() -> Calls.bytes(size));
        result.exceptionally(cancelled -> {
            records.add((long) size);
            return null;
        });
        return result;
    }

    @Override
    public Flow.Publisher<Long> echo(Flow.Publisher<Long> numbers) {
        return numbers;
    }
}

package io.jbinder.tests.harness;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** What a script finds: a process, and named things that last between scripts. */
public final class Stage {
    private final Driver driver;
    private final BinderProcess process;
    private final Map<String, Object> kept = new ConcurrentHashMap<>();
    private final Map<String, CountDownLatch> gates = new ConcurrentHashMap<>();
    private final BlockingQueue<Object> events = new LinkedBlockingQueue<>();
    private volatile boolean closed;

    Stage(Driver driver, Script.Setup setup) {
        this.driver = driver;
        this.process = driver.open(setup.apply(ProcessConfig.defaults()));
    }

    public Driver driver() {
        return driver;
    }

    public BinderProcess process() {
        return process;
    }

    public <T> T keep(String name, T value) {
        kept.put(name, value);
        return value;
    }

    @SuppressWarnings("unchecked")
    public <T> T get(String name) {
        return (T) kept.get(name);
    }

    public void forget(String name) {
        kept.remove(name);
    }

    /** Blocks until {@link #open}, or the end of the test. */
    public void waitAt(String gate) throws InterruptedException {
        // The gate first: either close() finds it, or this finds the stage closed.
        CountDownLatch latch = gate(gate);
        if (!closed) {
            latch.await();
        }
    }

    public void open(String gate) {
        gate(gate).countDown();
    }

    public void report(Object event) {
        events.add(event);
    }

    public Object nextEvent() throws InterruptedException {
        return Objects.requireNonNull(events.poll(Await.WATCHDOG.toSeconds(), TimeUnit.SECONDS), "No event came");
    }

    public List<Object> pendingEvents() {
        return new ArrayList<>(events);
    }

    void close() {
        process.close();
        closed = true;
        gates.values().forEach(CountDownLatch::countDown);
    }

    private CountDownLatch gate(String name) {
        return gates.computeIfAbsent(name, key -> new CountDownLatch(1));
    }
}

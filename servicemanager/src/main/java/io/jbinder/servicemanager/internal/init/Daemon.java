package io.jbinder.servicemanager.internal.init;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.policy.Policy;
import io.jbinder.servicemanager.internal.registry.ManagerOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A manager in a process of its own, with the services of its .rc file. */
public final class Daemon implements AutoCloseable {
    private static final Duration TIME_TO_FINISH = Duration.ofSeconds(2);

    private final Driver driver;
    private final @Nullable Supervisor supervisor;
    private @Nullable BinderProcess process;

    /** Takes over the driver, which must be of a directory. Nothing has started if this throws. */
    public Daemon(
            Driver driver, Policy policy, @Nullable RcFile rc, Timing timing, Duration tick, Consumer<String> log) {
        this.driver = driver;
        this.supervisor = rc == null ? null : new Supervisor(rc, Path.of(driver.toString()), timing, log);
        try {
            process = driver.open();
            Client.of(process).host(new ManagerOptions(policy, supervisor, true, tick));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Waits until the manager cannot go on, and returns why. */
    public String awaitFailure() throws InterruptedException, ExecutionException {
        return (supervisor == null ? new CompletableFuture<String>() : supervisor.criticalFailure()).get();
    }

    /** The services go first: they may need the manager as they stop, and a successor must not find them half gone. */
    @Override
    public void close() {
        if (supervisor != null) {
            supervisor.close();
        }
        if (process != null) {
            process.shutdown(TIME_TO_FINISH);
        }
        driver.close();
    }
}

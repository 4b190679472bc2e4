package io.jbinder.servicemanager.internal.init;

import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.servicemanager.internal.config.ConfigException;
import io.jbinder.servicemanager.internal.config.Line;
import io.jbinder.servicemanager.internal.registry.Starter;
import io.jbinder.servicemanager.internal.support.Lane;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the services of an .rc file. All of its work is on a thread of its own, so none of it holds up the manager. */
public final class Supervisor implements Starter, AutoCloseable {
    private static final long STOP_POLL_NS = 10_000_000;

    private final RcFile rc;
    private final Timing timing;
    private final Consumer<String> log;
    private final Launcher launcher;
    private final ChildRecords records;
    private final Lane lane = new Lane("supervisor");
    private final Map<RcService, Unit> units = new LinkedHashMap<>();
    private final Map<String, Unit> byKey = new HashMap<>();
    private final CompletableFuture<String> criticalFailure = new CompletableFuture<>();
    private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();
    private final AtomicBoolean stopping = new AtomicBoolean();
    private boolean begun;

    /** Starts nothing yet. Throws {@link ConfigException} for a service that this process could never start. */
    public Supervisor(RcFile rc, Path directory, Timing timing, Consumer<String> log) {
        this.rc = rc;
        this.timing = timing;
        this.log = log;
        this.launcher = new Launcher(directory);
        this.records = new ChildRecords(directory, launcher);
        for (RcService service : rc.services.values()) {
            Launcher.check(service);
            Unit unit = new Unit(service, this, timing, lane);
            units.put(service, unit);
            service.keys.keySet().forEach(key -> byKey.put(key, unit));
        }
    }

    /** Completes with the cause when the manager should stop. */
    public CompletableFuture<String> criticalFailure() {
        return criticalFailure;
    }

    @Override
    public Set<String> declared() {
        return Set.copyOf(byKey.keySet());
    }

    @Override
    public void begin() {
        lane.run(() -> {
            try {
                records.survivors(rc.services)
                        .forEach((service, child) -> unit(service).adopt(child));
            } catch (IOException e) {
                onCriticalFailure("cannot tell which services are running: " + e.getMessage());
                return;
            }
            begun = true;
            record();
            rc.startedOnInit().forEach(service -> unit(service).start());
        });
    }

    @Override
    public void demand(String key, CompletableFuture<Boolean> registered) {
        lane.run(() -> Objects.requireNonNull(byKey.get(key)).demand(key, registered));
    }

    @Override
    public List<String> describe() {
        return units.values().stream().map(Unit::status).toList();
    }

    /** Stops the services and their descendants, and waits until they are gone. */
    @Override
    public void close() {
        if (stopping.compareAndSet(false, true)) {
            lane.run(() -> {
                try {
                    stopAll();
                } finally {
                    lane.close();
                    stopped.complete(true);
                }
            });
        }
        stopped.join();
    }

    boolean isStopping() {
        return stopping.get() || criticalFailure.isDone();
    }

    Process launch(RcService service) throws IOException {
        record(service.name);
        return launcher.launch(service);
    }

    void record() {
        record(null);
    }

    /** Restarts what the service names, and what those name, each once: services may name each other. */
    void onRestart(RcService origin) {
        Set<RcService> seen = new HashSet<>(Set.of(origin));
        Deque<RcService> causes = new ArrayDeque<>(seen);
        while (!causes.isEmpty()) {
            for (Line command : causes.remove().onRestart) {
                for (RcService target : rc.targetsOf(command)) {
                    if (unit(target).child() != null && seen.add(target)) {
                        log("service " + target.name + ": restarting with " + origin.name);
                        unit(target).restart();
                        causes.add(target);
                    }
                }
            }
        }
    }

    void onCriticalFailure(String cause) {
        criticalFailure.complete(cause);
    }

    void log(String line) {
        log.accept(Printable.of(line));
    }

    private void stopAll() {
        List<Incarnation> ending = children().values().stream()
                .flatMap(child -> child.terminate().stream())
                .toList();
        awaitEnd(ending);
        ending.forEach(Incarnation::kill);
        awaitEnd(ending);
        if (begun) {
            record();
        }
    }

    private void awaitEnd(List<Incarnation> ending) {
        long deadline = Deadlines.after(timing.stopGrace());
        while (ending.stream().anyMatch(Incarnation::isAlive) && !Deadlines.isOver(deadline)) {
            LockSupport.parkNanos(STOP_POLL_NS);
        }
    }

    private void record(@Nullable String starting) {
        try {
            records.write(children(), starting);
        } catch (IOException e) {
            log("warning: cannot note the running services, so a successor may start them again: " + e);
        }
    }

    private Map<String, Incarnation> children() {
        Map<String, Incarnation> children = new LinkedHashMap<>();
        for (Unit unit : units.values()) {
            Incarnation child = unit.child();
            if (child != null && child.isAlive()) {
                children.put(unit.service.name, child);
            }
        }
        return children;
    }

    private Unit unit(RcService service) {
        return Objects.requireNonNull(units.get(service));
    }
}

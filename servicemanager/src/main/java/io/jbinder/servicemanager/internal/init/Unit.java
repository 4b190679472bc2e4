package io.jbinder.servicemanager.internal.init;

import io.jbinder.servicemanager.internal.protocol.Names;
import io.jbinder.servicemanager.internal.support.Lane;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The life of one service. For the supervisor's thread only, but for {@link #status}. */
final class Unit {
    private static final Duration ADOPTED_POLL = Duration.ofMillis(200);

    /** A client's wait. One that began while the service ran may have found it on its way out, and gets a new run. */
    private record Demand(CompletableFuture<Boolean> registered, int foundInRun) {}

    final RcService service;
    private final Supervisor supervisor;
    private final Timing timing;
    private final Lane lane;
    private final List<Demand> demands = new ArrayList<>();
    private @Nullable Incarnation child;
    private boolean startDue;
    private @Nullable String givenUpFor;
    private boolean running;
    private boolean restartOrdered;
    private int runs;
    private int quickEnds;
    private long startedNs;
    private long endedNs;
    private volatile String status = "stopped";

    Unit(RcService service, Supervisor supervisor, Timing timing, Lane lane) {
        this.service = service;
        this.supervisor = supervisor;
        this.timing = timing;
        this.lane = lane;
    }

    String status() {
        return service.name + ": " + status;
    }

    @Nullable
    Incarnation child() {
        return child;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    void start() {
        startDue = false;
        if (running || supervisor.isStopping()) {
            return;
        }
        beginRun();
        try {
            Process process = supervisor.launch(service);
            child = Incarnation.of(process.pid()).orElse(null);
            report("running as pid " + process.pid());
            supervisor.record();
            process.onExit()
                    .thenRun(() -> lane.run(
                            () -> onEnd("exited with status " + process.exitValue(), process.exitValue() == 0)));
        } catch (IOException e) {
            onEnd("could not be run: " + e.getMessage(), false);
        }
    }

    /** Takes over a process of the last manager's. Its exit status goes to another parent. */
    void adopt(Incarnation survivor) {
        beginRun();
        child = survivor;
        report("running as pid " + survivor.pid() + ", taken over from the last manager");
        watch(survivor);
    }

    void demand(String key, CompletableFuture<Boolean> registered) {
        if (givenUpFor != null) {
            if (since(endedNs).compareTo(timing.coolDown()) < 0) {
                fail(registered, givenUpFor);
                return;
            }
            givenUpFor = null;
            quickEnds = 0;
        }
        demands.removeIf(demand -> demand.registered().isDone());
        demands.add(new Demand(registered, running ? runs : 0));
        lane.after(
                timing.startTimeout(),
                () -> fail(
                        registered,
                        "did not register '" + Names.subject(key) + "' within "
                                + timing.startTimeout().toMillis() + " ms"));
        if (!running && !startDue) {
            startAfter(
                    quickEnds == 0 ? Duration.ZERO : timing.backOff(quickEnds).minus(since(endedNs)));
        }
    }

    /** Does nothing to a service that is not running. */
    void restart() {
        if (child != null && !restartOrdered) {
            restartOrdered = true;
            List<Incarnation> ending = child.terminate();
            lane.after(timing.stopGrace(), () -> ending.forEach(Incarnation::kill));
        }
    }

    private void startAfter(Duration pause) {
        startDue = true;
        lane.after(pause, this::start);
    }

    private void beginRun() {
        running = true;
        runs++;
        startedNs = System.nanoTime();
    }

    private void watch(Incarnation survivor) {
        if (survivor.isAlive()) {
            lane.after(ADOPTED_POLL, () -> watch(survivor));
        } else {
            onEnd("ended", true);
        }
    }

    private void onEnd(String how, boolean clean) {
        running = false;
        child = null;
        endedNs = System.nanoTime();
        if (supervisor.isStopping()) {
            return;
        }
        supervisor.record();
        if (restartOrdered) {
            restartOrdered = false;
            start();
            return;
        }
        demands.removeIf(demand -> demand.registered().isDone());
        boolean finished = service.oneshot && clean && demands.stream().allMatch(this::deservesNewRun);
        quickEnds = finished || since(startedNs).compareTo(timing.stableRun()) >= 0 ? 0 : quickEnds + 1;
        if (quickEnds > timing.quickEndsAllowed()) {
            giveUp(how);
            return;
        }
        List<Demand> disappointed =
                demands.stream().filter(demand -> !deservesNewRun(demand)).toList();
        demands.removeAll(disappointed);
        if (service.oneshot && demands.isEmpty()) {
            report(how);
        } else {
            Duration pause = timing.backOff(quickEnds);
            report(how + "; starting it again in " + pause.toMillis() + " ms");
            startAfter(pause);
            if (!service.oneshot) {
                supervisor.onRestart(service);
            }
        }
        disappointed.forEach(demand -> fail(demand.registered(), how));
    }

    private boolean deservesNewRun(Demand demand) {
        return demand.foundInRun() == runs;
    }

    private void giveUp(String how) {
        String cause =
                "is in a crash loop, and has been given up after " + quickEnds + " quick ends in a row; last it " + how;
        givenUpFor = cause;
        report(cause);
        demands.forEach(demand -> fail(demand.registered(), cause));
        demands.clear();
        if (service.critical) {
            supervisor.onCriticalFailure("the critical service " + service.name + " " + cause);
        }
    }

    private void fail(CompletableFuture<Boolean> registered, String cause) {
        registered.completeExceptionally(new IllegalStateException("the service " + service.name + " " + cause));
    }

    private void report(String news) {
        status = news;
        supervisor.log("service " + status());
    }

    private static Duration since(long nanoTime) {
        return Duration.ofNanos(System.nanoTime() - nanoTime);
    }
}

package io.jbinder.tests.chaos;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.ChildJvm;
import io.jbinder.tests.harness.Hoard;
import io.jbinder.tests.harness.JvmActor;
import io.jbinder.tests.harness.Script;
import io.jbinder.tests.harness.World;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.IoUtil;

/** The living JVMs of a chaos run, on a directory of their own, and the checks that are made from outside them. */
final class Cast implements AutoCloseable {
    record Life(Role role, int number, JvmActor actor) {
        @Override
        public String toString() {
            return role + " (life " + number + ")";
        }
    }

    /** What the lasting JVMs hold while only they and a manager live. */
    record Holdings(Map<Role, Footprint> footprints, int files) {}

    /** Small, so that senders often wait for room. */
    private static final int REGION_SIZE = 512 << 10;

    private final World world = new World(World.Kind.SHARED);
    private final Path records = Files.createTempDirectory("jbinder-chaos");
    private final Ledger ledger = new Ledger(records, 0);
    private final AtomicInteger lastLife = new AtomicInteger();
    private final Map<Role, Life> living = new ConcurrentHashMap<>();
    private final Launcher launcher = new Launcher();
    private final Thread onExit = new Thread(this::removeAll);
    private final long seed;
    private volatile Duration watchdog = Await.WATCHDOG;

    Cast(long seed) throws IOException {
        this.seed = seed;
        // A stopped JVM would not notice that this one has gone.
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    Path directory() {
        return world.directory();
    }

    Ledger ledger() {
        return ledger;
    }

    Life life(Role role) {
        return living.get(role);
    }

    long total(Ledger.Count count) {
        return ledger.total(count, lastLife.get());
    }

    void setWatchdog(Duration limit) {
        watchdog = limit;
    }

    void start(Role role) throws Exception {
        // The lasting ones live long enough for the optimizing compiler, which reorders more.
        start(role, "-XX:TieredStopAtLevel=" + (role.isMortal() ? 1 : 4), role.isMortal() ? "-Xmx48m" : "-Xmx256m");
    }

    /** Has one JVM take part for a moment and archive its classes, so that all later ones start sooner. */
    void archiveClasses() throws Exception {
        Path archive = records.resolve("classes.jsa");
        launcher.packClasses(records);
        launcher.addOption("-Xlog:disable");
        start(Role.MIDDLEMAN, "-XX:ArchiveClassesAtExit=" + archive, "-Xmx48m");
        Thread.sleep(1_000);
        rest();
        resume();
        Life life = living.remove(Role.MIDDLEMAN);
        ledger.doom(life.number());
        ProcessHandle jvm = ProcessHandle.of(life.actor().pid()).orElseThrow();
        life.actor().start(stage -> {
            System.exit(0);
            return null;
        });
        Await.get(jvm.onExit());
        launcher.addOption("-XX:SharedArchiveFile=" + archive);
    }

    private void start(Role role, String... options) throws Exception {
        int number = lastLife.incrementAndGet();
        ChildJvm jvm = launcher.launch(options);
        // One life in four sleeps at every wait.
        ProcessConfig.WaitMode mode =
                role.isMortal() && number % 4 == 0 ? ProcessConfig.WaitMode.BLOCK : ProcessConfig.WaitMode.ADAPTIVE;
        Life life = new Life(
                role,
                number,
                world.actorIn(jvm, config -> config.withRegionSize(REGION_SIZE).withWaitMode(mode)));
        String path = records.toString();
        long runSeed = seed;
        run(life, "join", stage -> Member.join(stage, role, new Ledger(Path.of(path), number), runSeed));
        living.put(role, life);
    }

    /** Starts the manager and the lasting JVMs, and waits until they have made every kind of call. */
    void startLasting() throws Exception {
        List<Future<?>> starts = new ArrayList<>();
        for (Role role :
                Stream.concat(Stream.of(Role.MANAGER), Role.LASTING.stream()).toList()) {
            starts.add(Await.inBackground(() -> {
                start(role);
                return null;
            }));
        }
        for (Future<?> start : starts) {
            Await.get(start);
        }
        Await.until("every kind of call", () -> {
            checkFindings();
            return Ledger.Count.ORDINARY.stream().allMatch(count -> total(count) > 0);
        });
    }

    void kill(Role role) throws Exception {
        Life life = living.remove(role);
        ledger.doom(life.number());
        if (!ProcessHandle.of(life.actor().pid()).isPresent()) {
            throw new AssertionError("Crash: " + life + " ended by itself");
        }
        life.actor().kill();
    }

    /** Has it shut down, which must lose no oneway call that has returned, and then ends its JVM. */
    void retire(Role role) throws Exception {
        Life life = living.get(role);
        int number = life.number();
        ledger.doom(number);
        Map<Integer, Integer> run = await(
                life, "shut down", life.actor().start(stage -> Member.of(stage).shutDown()));
        run(
                living.get(Role.LASTING_CLIENT),
                "compare its counts",
                stage -> Member.of(stage).checkOnewaysRun(number, run));
        kill(role);
    }

    /** Fills its heap for a while. It lives on, and the next rest shows whether it is deaf or holds anybody up. */
    void wound(Role role, int millis) throws Exception {
        Life life = living.get(role);
        ledger.wound(life.number());
        run(life, "fill its heap", stage -> Hoard.fillHeapFor(millis));
    }

    /** Brings all calls to an end, and checks that each living service can be found. Nobody may be killed meanwhile. */
    void rest() throws Exception {
        List<Life> lives = living.values().stream()
                .sorted(Comparator.comparing(Life::role))
                .toList();
        runInAll(lives, "finish its calls", stage -> Member.of(stage).rest());
        for (Life life : lives.stream()
                .sorted(Comparator.comparing(each -> !each.role().isClient()))
                .toList()) {
            if (ledger.isWounded(life.number())) {
                checkNotDeaf(life);
                continue;
            }
            run(life, "have its oneway calls run", stage -> Member.of(stage).awaitOneways());
            for (Life callee : lives) {
                Role role = callee.role();
                int number = callee.number();
                if (life.role().callees().contains(role) && !ledger.isWounded(number)) {
                    run(life, "find " + callee, stage -> Member.of(stage).awaitContact(role, number));
                }
            }
        }
        checkFindings();
    }

    void resume() throws Exception {
        runInAll(
                List.copyOf(living.values()),
                "resume",
                stage -> Member.of(stage).resume());
    }

    /** Measures until the figures stand still: a release takes a collection in each process that it passes through. */
    Holdings settledHoldings() throws Exception {
        Holdings last = holdings();
        for (int still = 0; still < 3; ) {
            Holdings before = last;
            last = holdings();
            still = leaks(last, before).isEmpty() && leaks(before, last).isEmpty() ? still + 1 : 0;
        }
        return last;
    }

    /** Waits until the lasting JVMs, at rest, hold no more than they did. */
    Holdings awaitNoLeak(Holdings before) throws Exception {
        long end = System.nanoTime() + watchdog.toNanos();
        while (true) {
            Holdings now = holdings();
            List<String> leaks = leaks(before, now);
            if (leaks.isEmpty()) {
                return now;
            }
            if (System.nanoTime() - end > 0) {
                throw new AssertionError("Leak of " + leaks + ": from " + before + " to " + now);
            }
        }
    }

    void checkFindings() throws IOException {
        String findings = ledger.findings();
        if (!findings.isEmpty()) {
            throw new AssertionError("Findings:\n" + findings.lines().limit(20).collect(Collectors.joining("\n")));
        }
    }

    /** The stacks of the living JVMs, for the report of a hang. */
    String stacks() {
        StringBuilder text = new StringBuilder();
        for (Life life : living.values()) {
            text.append("\n== ")
                    .append(life)
                    .append(", pid ")
                    .append(life.actor().pid())
                    .append('\n');
            try {
                text.append(life.actor().start(stage -> ownStacks()).get(2, TimeUnit.SECONDS));
            } catch (Exception e) {
                text.append(e);
            }
        }
        return text.toString();
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(onExit);
        removeAll();
    }

    /** It answers a ping, or has closed for all to see. */
    private void checkNotDeaf(Life wounded) throws Exception {
        Role role = wounded.role();
        Life asker = living.get(Role.LASTING_CLIENT);
        Await.until(
                wounded + " answers or has closed",
                () -> !Role.SERVICES.contains(role)
                        || !living.containsKey(Role.MANAGER)
                        || await(
                                asker,
                                "ping " + wounded,
                                asker.actor().start(stage -> Member.of(stage).ping(role)))
                        || await(
                                wounded,
                                "answer",
                                wounded.actor()
                                        .start(stage ->
                                                ProcessSeam.of(stage.process()).isClosed())));
    }

    private synchronized void removeAll() {
        launcher.close();
        world.driver().close();
        IoUtil.delete(records.toFile(), false);
        try {
            world.deleteDirectory();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String ownStacks() {
        return Thread.getAllStackTraces().entrySet().stream()
                .filter(entry -> Arrays.toString(entry.getValue()).contains("io.jbinder.engine"))
                .map(entry -> entry.getKey().getName() + " " + Arrays.toString(entry.getValue()))
                .collect(Collectors.joining("\n"));
    }

    private static List<String> leaks(Holdings before, Holdings now) {
        List<String> leaks = new ArrayList<>(now.files() > before.files() ? List.of("files") : List.of());
        now.footprints()
                .forEach((role, footprint) -> footprint
                        .leaksSince(before.footprints().get(role))
                        .forEach(leak -> leaks.add(leak + " in " + role)));
        return leaks;
    }

    private Holdings holdings() throws Exception {
        Thread.sleep(50);
        Map<Role, Footprint> footprints = new EnumMap<>(Role.class);
        for (Role role : Role.LASTING) {
            Life life = living.get(role);
            footprints.put(
                    role,
                    await(
                            life,
                            "measure itself",
                            life.actor().start(stage -> Member.of(stage).footprint())));
        }
        return new Holdings(footprints, directory().toFile().list().length);
    }

    private void run(Life life, String task, Script.Action action) throws Exception {
        runInAll(List.of(life), task, action);
    }

    private void runInAll(List<Life> lives, String task, Script.Action action) throws Exception {
        Map<Life, Future<?>> results = new LinkedHashMap<>();
        for (Life life : lives) {
            results.put(life, life.actor().start(stage -> {
                action.run(stage);
                return null;
            }));
        }
        for (Life life : lives) {
            await(life, task, results.get(life));
        }
    }

    private <T> T await(Life life, String task, Future<T> result) throws Exception {
        try {
            return result.get(watchdog.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw new AssertionError("Hang: " + life + " did not " + task + "\n" + ledger.findings() + stacks());
        } catch (ExecutionException e) {
            String kind = e.getCause() instanceof IOException ? "Crash: " : "Failure: ";
            throw new AssertionError(kind + life + " could not " + task + "\n" + ledger.findings(), e.getCause());
        }
    }
}

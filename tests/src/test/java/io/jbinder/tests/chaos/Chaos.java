package io.jbinder.tests.chaos;

import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.JvmActor;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Kills, stops and shuts down JVMs that call each other, and fills their heaps, until there have been enough kills
 * and two-way calls. The seed fixes each role's
 * faults and each sender's calls; how they interleave is up to the machine.
 */
public final class Chaos {
    record Figures(
            long seed,
            Duration took,
            Map<Role, Integer> kills,
            int stops,
            int shutdowns,
            int fullHeaps,
            int rests,
            Map<Ledger.Count, Long> counts,
            Cast.Holdings before,
            Cast.Holdings after) {
        @Override
        public String toString() {
            StringBuilder text = new StringBuilder("Seed " + seed + ", " + took.toSeconds() + " s: no finding\n");
            line(text, kills.values().stream().mapToInt(each -> each).sum(), "kills " + kills);
            line(text, stops, "stops");
            line(text, shutdowns, "shutdowns");
            line(text, fullHeaps, "heaps filled");
            line(text, rests, "rests at which every call had ended");
            line(text, counts.get(Ledger.Count.TWO_WAY) + counts.get(Ledger.Count.ONEWAY), "calls");
            counts.forEach((count, total) -> line(text, total, count.meaning));
            before.footprints()
                    .forEach((role, footprint) -> text.append(role + "\n  before " + footprint + "\n  after  "
                            + after.footprints().get(role) + "\n  KiB grown "
                            + after.footprints().get(role).growthSince(footprint) + "\n"));
            return text + "Files in the directory: " + before.files() + " before, " + after.files() + " after";
        }

        private static void line(StringBuilder text, long figure, String meaning) {
            text.append(String.format(Locale.ROOT, "%,13d %s%n", figure, meaning));
        }
    }

    private static final int REST_INTERVAL_MS = 3_000;
    private static final int MAX_LIFE_MS = 1_000;
    private static final int MAX_STOP_MS = 300;
    private static final int KILLS_WORTH_AN_ARCHIVE = 30;

    private final Cast cast;
    private final long seed;
    private final int leastKills;
    private final long leastCalls;
    private final Map<Role, Integer> kills = new ConcurrentHashMap<>();
    private final AtomicInteger stops = new AtomicInteger();
    private final AtomicInteger shutdowns = new AtomicInteger();
    private final AtomicInteger fullHeaps = new AtomicInteger();
    private final AtomicInteger rests = new AtomicInteger();

    /** Faults share it. A rest takes it alone, so that no kill can end a call that would have hung. */
    private final ReadWriteLock calm = new ReentrantReadWriteLock(true);

    private final CountDownLatch over = new CountDownLatch(1);

    private Chaos(Cast cast, long seed, int leastKills, long leastCalls) {
        this.cast = cast;
        this.seed = seed;
        this.leastKills = leastKills;
        this.leastCalls = leastCalls;
    }

    /** Takes the least number of kills, the least number of two-way calls, and a seed. */
    public static void main(String[] args) throws Exception {
        int kills = args.length > 0 ? Integer.parseInt(args[0]) : 500;
        long calls = args.length > 1 ? Long.parseLong(args[1]) : 10_000_000;
        long seed = args.length > 2 ? Long.parseLong(args[2]) : new Random().nextInt(1_000_000);
        System.out.println("Seed " + seed);
        System.out.println(run(kills, calls, seed, System.out::println));
    }

    static Figures run(int leastKills, long leastCalls, long seed, Consumer<String> progress) throws Exception {
        try (Cast cast = new Cast(seed)) {
            return new Chaos(cast, seed, leastKills, leastCalls).run(progress);
        }
    }

    private Figures run(Consumer<String> progress) throws Exception {
        long start = System.nanoTime();
        cast.startLasting();
        cast.rest();
        Cast.Holdings before = cast.settledHoldings();
        cast.resume();
        if (leastKills >= KILLS_WORTH_AN_ARCHIVE) {
            cast.archiveClasses();
        }
        List<Future<?>> tormentors = Stream.of(Role.values())
                .<Future<?>>map(role -> Await.inBackground(() -> torment(role)))
                .toList();
        try {
            // Every mortal role dies at least once, and every fault occurs.
            while (kills.size() < Role.values().length - Role.LASTING.size()
                    || killCount() < leastKills
                    || calls() < leastCalls
                    || shutdowns.get() == 0
                    || fullHeaps.get() == 0) {
                Thread.sleep(REST_INTERVAL_MS);
                for (Future<?> failed :
                        tormentors.stream().filter(Future::isDone).toList()) {
                    Await.get(failed);
                }
                restAndResume();
                if (rests.get() % 5 == 0) {
                    progress.accept(String.format(Locale.ROOT, "%d kills, %,d two-way calls", killCount(), calls()));
                }
            }
        } finally {
            over.countDown();
        }
        for (Future<?> tormentor : tormentors) {
            Await.get(tormentor);
        }
        cast.rest();
        Cast.Holdings after = cast.awaitNoLeak(before);
        cast.checkFindings();
        Map<Ledger.Count, Long> counts = new EnumMap<>(Ledger.Count.class);
        Stream.of(Ledger.Count.values()).forEach(count -> counts.put(count, cast.total(count)));
        Duration took = Duration.ofNanos(System.nanoTime() - start);
        return new Figures(
                seed,
                took,
                new TreeMap<>(kills),
                stops.get(),
                shutdowns.get(),
                fullHeaps.get(),
                rests.get(),
                counts,
                before,
                after);
    }

    private void restAndResume() throws Exception {
        calm.writeLock().lock();
        try {
            cast.rest();
            cast.resume();
            rests.incrementAndGet();
        } finally {
            calm.writeLock().unlock();
        }
    }

    /** Leaves the lasting JVMs and a manager behind. */
    private Void torment(Role role) throws Exception {
        Random random = new Random(seed * 31 + role.ordinal());
        while (over.getCount() > 0) {
            if (cast.life(role) == null) {
                cast.start(role);
            }
            if (over.await(random.nextInt(role.isMortal() ? MAX_LIFE_MS : 4 * MAX_LIFE_MS), TimeUnit.MILLISECONDS)) {
                break;
            }
            boolean stop = !role.isMortal() || random.nextInt(3) == 0;
            boolean kill = role.isMortal() && (!stop || random.nextBoolean());
            int stopMs = stop ? 1 + random.nextInt(MAX_STOP_MS) : 0;
            // Starting a JVM takes the cores from the calls, so kills keep in step with them.
            while (kill && over.getCount() > 0 && killsAreAhead()) {
                Thread.sleep(20);
            }
            int dice = random.nextInt(100);
            if (kill && (dice < 10 || (role == Role.SERVER && shutdowns.get() == 0))) {
                retire(role);
            } else if (kill
                    && role != Role.MANAGER
                    && (dice < 13 || (role == Role.MIDDLEMAN && fullHeaps.get() == 0))) {
                wound(role, random.nextInt(MAX_STOP_MS));
                strike(role, 0, true);
            } else {
                strike(role, stopMs, kill);
            }
        }
        if (role == Role.MANAGER && cast.life(role) == null) {
            cast.start(role);
        } else if (role != Role.MANAGER && role.isMortal() && cast.life(role) != null) {
            strike(role, 0, true);
        }
        return null;
    }

    private void strike(Role role, int stopMs, boolean kill) throws Exception {
        calm.readLock().lock();
        try {
            JvmActor victim = cast.life(role).actor();
            if (stopMs > 0) {
                victim.signal("STOP");
                stops.incrementAndGet();
                Thread.sleep(stopMs);
            }
            if (kill) {
                cast.kill(role);
                kills.merge(role, 1, Integer::sum);
            } else {
                victim.signal("CONT");
            }
        } finally {
            calm.readLock().unlock();
        }
    }

    private void retire(Role role) throws Exception {
        calm.readLock().lock();
        try {
            cast.retire(role);
            shutdowns.incrementAndGet();
        } finally {
            calm.readLock().unlock();
        }
    }

    /** Returns after the next rest. */
    private void wound(Role role, int millis) throws Exception {
        int before;
        calm.readLock().lock();
        try {
            before = rests.get();
            cast.wound(role, millis);
            fullHeaps.incrementAndGet();
        } finally {
            calm.readLock().unlock();
        }
        while (rests.get() == before && over.getCount() > 0) {
            Thread.sleep(20);
        }
    }

    private boolean killsAreAhead() {
        long calls = calls();
        return calls < leastCalls && killCount() > Role.values().length + (double) leastKills * calls / leastCalls;
    }

    private int killCount() {
        return kills.values().stream().mapToInt(each -> each).sum();
    }

    private long calls() {
        return cast.total(Ledger.Count.TWO_WAY);
    }
}

package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.read.LeftOutTurns;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.Mode;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.TextFiles;
import io.jbinder.perf.internal.turns.Referee;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The rounds of one case. In a round, each jar that has the case runs a new fork, and the forks take turns. */
final class Duel {
    /** A JIT that works for more than this share of the turns shows that the warm-up was too short. */
    private static final double MAX_COMPILING_SHARE = 0.15;

    /** Memory that grows in more of the turns than this is part of what the benchmark does. */
    private static final double MAX_GROWING_SHARE = 0.75;

    /** One jar's host, and the folder of its run. */
    record Side(JmhHost host, Path results) {}

    private record Round(Duration shortestTurn, double compilingShare, int turns) {}

    private final Case benchmark;
    private final int number;
    private final String label;
    private final List<Side> sides;
    private final Referee referee;
    private final Consumer<String> progress;
    private Pace pace = Pace.USUAL;
    private int rounds;

    Duel(Case benchmark, int number, String label, List<Side> sides, Referee referee, Consumer<String> progress) {
        this.benchmark = benchmark;
        this.number = number;
        this.label = label;
        this.sides = sides;
        this.referee = referee;
        this.progress = progress;
    }

    String label() {
        return label;
    }

    int rounds() {
        return rounds;
    }

    boolean hasBothSides() {
        return sides.size() == 2;
    }

    /** Runs short forks that count for nothing, and sets the pace by them. */
    void pilot() throws IOException {
        pace = Pace.forTurnsOf(play(Pace.PILOT).shortestTurn());
    }

    /** Plays the first round again with twice the warm-up, while the JIT is busy in it and doublings are left. */
    void firstRound(int doublings) throws IOException {
        Round round = play(pace);
        for (int left = doublings; round.compilingShare() > MAX_COMPILING_SHARE && doublings > 0; left--) {
            if (left == 0) {
                progress.accept(label + ": the JIT is still busy after the longest warm-up; set one with -wi and -w");
                break;
            }
            progress.accept(label + ": the JIT was still busy, so the warm-up is doubled");
            pace = pace.withTwiceTheWarmUp();
            round = play(pace);
        }
        keep(round);
    }

    void nextRound() throws IOException {
        keep(play(pace));
    }

    /** The rounds so far of the old jar (0) or the new one (1). */
    Run run(int side) {
        List<Path> files = new ArrayList<>();
        for (int round = 1; round <= rounds; round++) {
            files.add(file(sides.get(side), round));
        }
        return RunReader.read(files);
    }

    private Round play(Pace chosen) throws IOException {
        List<Side> order = new ArrayList<>(sides);
        if (isOdd(rounds)) {
            Collections.reverse(order);
        }
        List<CompletableFuture<Boolean>> ends = new ArrayList<>();
        for (Side side : order) {
            // One after the other, so that neither warms up against the other's load.
            ends.add(side.host().fork(benchmark, chosen));
            referee.admit(ends.get(ends.size() - 1));
            failEarly(order, ends);
        }
        long compilingBefore = referee.compilingMillis();
        long start = System.nanoTime();
        long shortestLap = Long.MAX_VALUE;
        int laps = 0;
        while (referee.hasPlayers()) {
            long lapStart = System.nanoTime();
            referee.lap(isOdd(laps++));
            shortestLap = Math.min(shortestLap, System.nanoTime() - lapStart);
            failEarly(order, ends);
        }
        double millis = (System.nanoTime() - start) / 1e6;
        return new Round(
                Duration.ofNanos(shortestLap / sides.size()),
                (referee.compilingMillis() - compilingBefore) / millis,
                laps);
    }

    /** The Thue-Morse order, in which neither side leads more often and a steady drift cancels. */
    private static boolean isOdd(int step) {
        return Integer.bitCount(step) % 2 == 1;
    }

    private void failEarly(List<Side> order, List<CompletableFuture<Boolean>> ends) throws IOException {
        for (int i = 0; i < ends.size(); i++) {
            if (!ends.get(i).getNow(true)) {
                throw order.get(i).host().failure(label + " failed", progress);
            }
        }
    }

    private void keep(Round round) throws IOException {
        rounds++;
        // A cold start is what a single shot measures.
        Set<Integer> leftOut = benchmark.id().mode() == Mode.SINGLE_SHOT ? Set.of() : turnsToLeaveOut(round);
        for (Side side : sides) {
            TextFiles.writeAtomically(
                    file(side, rounds),
                    LeftOutTurns.mark(TextFiles.read(side.host().result()), leftOut));
        }
    }

    /** Both sides lose the same turns, so that those which remain still meet the same load. */
    private Set<Integer> turnsToLeaveOut(Round round) throws IOException {
        Set<Integer> growing = new TreeSet<>();
        for (Side side : sides) {
            growing.addAll(side.host().growingTurns());
        }
        return growing.size() > MAX_GROWING_SHARE * round.turns() ? Set.of() : growing;
    }

    private Path file(Side side, int round) {
        return side.results().resolve(String.format(Locale.ROOT, "round-%04d-%04d.json", round, number));
    }
}

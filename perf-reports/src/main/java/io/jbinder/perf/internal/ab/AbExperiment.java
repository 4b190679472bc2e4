package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.Git;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.TextFiles;
import io.jbinder.perf.internal.turns.Player;
import io.jbinder.perf.internal.turns.Referee;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs two builds of JBinder in turns, an iteration at a time, so that a restless machine treats both alike. */
public final class AbExperiment implements AutoCloseable {
    /** Has {@code bench} take turns through a socket. Builds of different ages meet on this name. */
    public static final String TAKE_TURNS = "--take-turns";

    /**
     * The two runs, with a fork for each round.
     *
     * @param paired false if a build cannot take turns, so that whole rounds alternated
     */
    public record Outcome(Run before, Run after, boolean paired) {}

    private record Side(String label, Build build, Path results) {}

    private final Git git;
    private final Consumer<String> progress;
    private final Workshop workshop;
    private final Path socket;

    public AbExperiment(Path repository, Consumer<String> progress) throws IOException {
        this.git = new Git(repository);
        this.progress = progress;
        this.workshop = new Workshop(git, progress);
        this.socket = workshop.file("turns");
    }

    /**
     * Call it once.
     *
     * @param arguments for each build's own {@code jbinder bench}
     * @param out where to keep the runs, as {@code old} and {@code new}
     */
    public Outcome run(String oldName, String newName, int rounds, List<String> arguments, @Nullable Path out)
            throws IOException {
        List<Side> sides = List.of(side("old", oldName, out), side("new", newName, out));
        boolean paired = true;
        for (Side side : sides) {
            paired &= prepare(side);
        }
        if (paired) {
            alternateIterations(sides, rounds, arguments);
        } else {
            alternateRounds(sides, rounds, arguments);
        }
        return new Outcome(
                RunReader.read(sides.get(0).results()),
                RunReader.read(sides.get(1).results()),
                paired);
    }

    @Override
    public void close() {
        workshop.close();
    }

    private Side side(String label, String name, @Nullable Path out) {
        Path results = workshop.results(label, out);
        return new Side(label, Build.find(git, name, workshop.file(label + "-worktree")), results);
    }

    /** Returns whether the build can take turns. A checkout's launcher builds on first use. */
    private boolean prepare(Side side) throws IOException {
        progress.accept("Preparing " + side.build().name());
        side.build().checkOut(workshop);
        Bench help = bench(side, List.of(), "--help");
        help.await(progress);
        boolean takesTurns = help.output().stream().anyMatch(line -> line.contains(TAKE_TURNS));
        if (!takesTurns) {
            progress.accept("'" + side.build().name() + "' cannot take turns, so whole rounds alternate");
        }
        return takesTurns;
    }

    private void alternateIterations(List<Side> sides, int rounds, List<String> arguments) throws IOException {
        List<Bench> benches = new ArrayList<>();
        try (Referee referee = new Referee(socket, new Player(null))) {
            for (Side side : sides) {
                Bench bench = bench(side, arguments, "--rounds", rounds, "--out", side.results(), TAKE_TURNS, socket);
                benches.add(bench);
                referee.admit(bench.end());
                failEarly(benches);
            }
            int shown = 0;
            for (int lap = 0; referee.hasPlayers(); lap++) {
                // The Thue-Morse order: whatever the length of a round, neither side leads more often.
                referee.lap(Integer.bitCount(lap) % 2 == 1);
                failEarly(benches);
                shown = showSteps(benches.get(1), shown);
            }
        }
    }

    private void failEarly(List<Bench> benches) throws IOException {
        for (Bench bench : benches) {
            if (bench.hasEnded()) {
                bench.await(progress);
            }
        }
    }

    /** Passes on lines such as "[3/10] 64 B echo", and returns how many there are. */
    private int showSteps(Bench bench, int shown) {
        List<String> steps =
                bench.output().stream().filter(line -> line.startsWith("[")).toList();
        steps.stream().skip(shown).forEach(progress);
        return steps.size();
    }

    private void alternateRounds(List<Side> sides, int rounds, List<String> arguments) throws IOException {
        for (int round = 0; round < rounds; round++) {
            for (int turn = 0; turn < 2; turn++) {
                // Old, new, new, old: neither side always runs on the machine that the other has just warmed.
                Side side = sides.get((round + turn) % 2);
                progress.accept("Round " + (round + 1) + " of " + rounds + ": "
                        + side.build().name());
                Path out = workshop.file(side.label() + "-" + round);
                bench(side, arguments, "--rounds", 1, "--out", out).await(progress);
                gather(out, round, side.results());
            }
        }
    }

    /** Makes one run directory of the rounds. The last round's companion files stand for all. */
    private static void gather(Path round, int number, Path results) throws IOException {
        for (Path file : TextFiles.list(round)) {
            String name = TextFiles.name(file);
            if (name.endsWith(".json")) {
                String kept = RunReader.isCompanionName(name)
                        ? name
                        : String.format(Locale.ROOT, "%03d-%s", number + 1, name);
                TextFiles.writeAtomically(results.resolve(kept), TextFiles.read(file));
            }
        }
    }

    private Bench bench(Side side, List<String> arguments, Object... more) throws IOException {
        return new Bench(
                workshop,
                side.build(),
                workshop.file(side.label() + ".log"),
                Stream.concat(arguments.stream(), Stream.of(more).map(String::valueOf))
                        .toList());
    }
}

package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.compare.Comparison;
import io.jbinder.perf.internal.compare.Finding;
import io.jbinder.perf.internal.compare.Verdict;
import io.jbinder.perf.internal.print.Figures;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Git;
import io.jbinder.perf.internal.run.Labels;
import io.jbinder.perf.internal.run.Machine;
import io.jbinder.perf.internal.run.Mode;
import io.jbinder.perf.internal.run.RunInfo;
import io.jbinder.perf.internal.turns.Referee;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the benchmarks of any two JMH jars in turns, case by case, for as many rounds as each verdict needs. */
public final class JarExperiment implements AutoCloseable {
    private static final List<String> LABELS = List.of("old", "new");
    private static final int WARM_UP_DOUBLINGS = 4;

    /**
     * When a case has had enough.
     *
     * @param threshold the smallest change that counts, as a fraction
     */
    public record Limits(int rounds, int maxRounds, double threshold) {}

    private final Git git;
    private final Limits limits;
    private final JmhOptions options;
    private final Consumer<String> progress;
    private final Workshop workshop;

    /** Names of jars, folders and commits are looked up from {@code folder}. */
    public JarExperiment(Path folder, Limits limits, List<String> jmhOptions, Consumer<String> progress)
            throws IOException {
        this.git = new Git(folder);
        this.limits = limits;
        this.options = new JmhOptions(jmhOptions);
        this.progress = progress;
        options.check(progress);
        this.workshop = new Workshop(git, progress);
    }

    /**
     * Call it once.
     *
     * @param recipe null if both names are those of jars
     * @param out where to keep the runs, as {@code old} and {@code new}
     */
    public AbExperiment.Outcome run(String oldName, String newName, @Nullable Recipe recipe, @Nullable Path out)
            throws IOException {
        List<Path> results =
                LABELS.stream().map(it -> workshop.results(it, out)).toList();
        List<JmhJar> jars = jars(List.of(oldName, newName), recipe);
        try (Referee referee = Referee.onLoopback()) {
            List<Duel.Side> sides = new ArrayList<>();
            for (int i = 0; i < LABELS.size(); i++) {
                JmhHost host = new JmhHost(workshop, LABELS.get(i), jars.get(i), options, referee.port());
                sides.add(new Duel.Side(host, results.get(i)));
            }
            for (Duel.Side side : sides) {
                side.host().awaitCases(progress);
            }
            play(cases(sides), sides, referee);
        }
        Instant time = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        for (int i = 0; i < LABELS.size(); i++) {
            new RunInfo(time, jars.get(i).commit(), null, Machine.current()).write(results.get(i));
        }
        return new AbExperiment.Outcome(RunReader.read(results.get(0)), RunReader.read(results.get(1)), true);
    }

    @Override
    public void close() {
        workshop.close();
    }

    private List<JmhJar> jars(List<String> names, @Nullable Recipe recipe) throws IOException {
        if (recipe == null) {
            return List.of(JmhJar.given(names.get(0), git.directory()), JmhJar.given(names.get(1), git.directory()));
        }
        List<Recipe.Source> sources =
                names.stream().map(name -> Recipe.Source.find(git, name)).toList();
        List<JmhJar> jars = new ArrayList<>();
        for (int i = 0; i < LABELS.size(); i++) {
            jars.add(recipe.build(sources.get(i), LABELS.get(i), git, workshop, progress));
        }
        return jars;
    }

    private static List<Case> cases(List<Duel.Side> sides) {
        List<Case> cases = sides.stream()
                .flatMap(side -> side.host().cases().stream())
                .distinct()
                .toList();
        if (cases.isEmpty()) {
            throw new BadInputException("no benchmark matches; java -jar JAR -l lists them");
        }
        if (cases.stream().allMatch(it -> sidesWith(it, sides).size() == 1)) {
            throw new BadInputException("the jars share no benchmark with the same name, mode and parameters");
        }
        return cases;
    }

    private static List<Duel.Side> sidesWith(Case benchmark, List<Duel.Side> sides) {
        return sides.stream()
                .filter(side -> side.host().cases().contains(benchmark))
                .toList();
    }

    private void play(List<Case> cases, List<Duel.Side> sides, Referee referee) throws IOException {
        Labels labels = new Labels(cases.stream().map(Case::id).toList());
        List<Duel> duels = new ArrayList<>();
        // All pilots come first, so that a broken benchmark does not end the experiment in its last minute.
        for (Case benchmark : cases) {
            int number = duels.size() + 1;
            String label = "[" + number + "/" + cases.size() + "] " + labels.of(benchmark.id());
            Duel duel = new Duel(benchmark, number, label, sidesWith(benchmark, sides), referee, progress);
            duels.add(duel);
            if (benchmark.id().mode() != Mode.SINGLE_SHOT) {
                progress.accept(label + ": trying it out");
                duel.pilot();
            }
        }
        for (int i = 0; i < cases.size(); i++) {
            boolean ownWarmUp = options.setsWarmUp() || cases.get(i).id().mode() == Mode.SINGLE_SHOT;
            duels.get(i).firstRound(ownWarmUp ? 0 : WARM_UP_DOUBLINGS);
            while (needsAnotherRound(duels.get(i), cases.size())) {
                duels.get(i).nextRound();
            }
        }
    }

    /** Also says how the case stands. */
    private boolean needsAnotherRound(Duel duel, int cases) {
        if (!duel.hasBothSides()) {
            progress.accept(duel.label() + ": only one jar has it");
            return false;
        }
        Comparison.Row row = Comparison.interim(duel.run(0), duel.run(1), limits.threshold(), cases)
                .benchmarks()
                .get(0);
        boolean early = duel.rounds() < limits.rounds();
        boolean noisy = row.verdict() == Verdict.TOO_NOISY;
        Finding main = row.findings().get(0);
        String line = duel.label() + ": round " + duel.rounds() + " of "
                + (duel.rounds() > limits.rounds() ? "at most " + limits.maxRounds() : limits.rounds());
        if (!Double.isNaN(main.low())) {
            line += ", " + Figures.change(main.change(), false) + " (" + Figures.change(main.low(), false) + " to "
                    + Figures.change(main.high(), false) + ")";
        }
        progress.accept(
                early
                        ? line
                        : line + ", " + (noisy ? "not clear yet" : row.verdict().words()));
        return early || (noisy && duel.rounds() < limits.maxRounds());
    }
}

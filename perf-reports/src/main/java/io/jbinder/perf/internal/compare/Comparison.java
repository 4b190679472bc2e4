package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Run;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The outcome of comparing a run with earlier ones.
 *
 * @param benchmarks worst first
 * @param peers how the peers moved; they measure the machine, and get no verdict
 * @param doubts slowdowns that the way in which files were merged may hide
 * @param isFirst whether there was no earlier run, as when a history begins
 */
public record Comparison(
        List<Row> benchmarks, List<Finding> peers, List<String> warnings, List<String> doubts, boolean isFirst) {
    /** The smallest change that counts, unless the user sets another. */
    public static final double DEFAULT_THRESHOLD = 0.05;

    private static final int INTERIM_STRICTNESS = 5;

    /** One benchmark with one set of parameters. The first finding is that of its main metric. */
    public record Row(BenchmarkId id, List<Finding> findings) {
        /** Slower if any metric is. Otherwise the main metric decides, unless only another one got better. */
        public Verdict verdict() {
            Verdict main = findings.get(0).verdict();
            if (has(Verdict.SLOWER)) {
                return Verdict.SLOWER;
            }
            return main == Verdict.UNCHANGED && has(Verdict.FASTER) ? Verdict.FASTER : main;
        }

        private boolean has(Verdict verdict) {
            return findings.stream().anyMatch(finding -> finding.verdict() == verdict);
        }
    }

    /**
     * Judges {@code now} against one earlier run or a history.
     *
     * @param earlier oldest first
     * @param threshold the smallest change that counts, as a fraction
     */
    public static Comparison of(List<Run> earlier, Run now, double threshold) {
        return new Judge(earlier, now, threshold, false).compare(1);
    }

    /** Judges two runs that took turns, fork by fork. The older one is a better yardstick than any peer. */
    public static Comparison paired(Run before, Run after, double threshold) {
        return new Judge(List.of(before), after, threshold, true).compare(1);
    }

    /**
     * Judges one of {@code benchmarks} benchmarks while rounds are still being added. Each look is another chance of a
     * false finding, so a change must be much more significant here than in the final comparison.
     */
    public static Comparison interim(Run before, Run after, double threshold, int benchmarks) {
        return new Judge(List.of(before), after, threshold, true).compare(1.0 / (INTERIM_STRICTNESS * benchmarks));
    }

    /** Why a gate must not pass although no benchmark is slower; empty if one is, or if it may pass. */
    public Optional<String> whyUndecided() {
        if (hasRegression() || isFirst) {
            return Optional.empty();
        }
        List<Finding> mains =
                benchmarks.stream().map(row -> row.findings().get(0)).toList();
        Optional<String> doubt = Stream.concat(doubts.stream(), mains.stream().flatMap(it -> doubt(it).stream()))
                .findFirst()
                .or(this::strayedSource);
        if (doubt.isPresent()) {
            return doubt;
        }
        if (mains.stream().anyMatch(Comparison::isEvidence)) {
            return Optional.empty();
        }
        return Optional.of(
                count(Verdict.TOO_NOISY) > 0
                        ? "no benchmark has samples enough to rule out even a doubling; run more forks"
                        : "no benchmark could be compared with an earlier result");
    }

    /** What looks like a huge slowdown is not outvoted by the other benchmarks. */
    private static Optional<String> doubt(Finding main) {
        if (main.doubling() != Doubling.LIKELY) {
            return Optional.empty();
        }
        String name = main.gauge().id().name();
        if (main.verdict() == Verdict.TOO_NOISY) {
            return Optional.of(name + " seems to take twice as long or more, but its samples overlap;"
                    + " run more forks, or use JSON if the scores are rounded");
        }
        return Double.isNaN(main.change())
                ? Optional.of(name + " may be far slower, but a score is zero or not a number;"
                        + " prefer JSON, which does not round")
                : Optional.empty();
    }

    /** A benchmark that both runs have, and that only the names of its files keep from being compared. */
    private Optional<String> strayedSource() {
        Set<BenchmarkId> missing = withoutSources(Verdict.MISSING).collect(Collectors.toSet());
        return withoutSources(Verdict.NEW)
                .filter(missing::contains)
                .findFirst()
                .map(id -> id.name() + " is in other files than before, so its machines or targets cannot be matched;"
                        + " give both runs files of the same names");
    }

    private Stream<BenchmarkId> withoutSources(Verdict verdict) {
        return benchmarks.stream()
                .filter(row -> row.verdict() == verdict)
                .map(row -> row.id().without(BenchmarkId.SOURCE));
    }

    private static boolean isEvidence(Finding main) {
        return switch (main.verdict()) {
            case FASTER, UNCHANGED -> true;
            case TOO_NOISY -> main.doubling() == Doubling.RULED_OUT;
            default -> false;
        };
    }

    public boolean hasRegression() {
        return count(Verdict.SLOWER) > 0;
    }

    public long count(Verdict verdict) {
        return benchmarks.stream().filter(row -> row.verdict() == verdict).count();
    }
}

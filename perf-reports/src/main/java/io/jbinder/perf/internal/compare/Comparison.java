package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Run;
import java.util.List;

/**
 * The outcome of comparing a run with earlier ones.
 *
 * @param benchmarks worst first
 * @param peers how the peers moved; they measure the machine, and get no verdict
 */
public record Comparison(List<Row> benchmarks, List<Finding> peers, List<String> warnings) {
    /** The smallest change that counts, unless the user sets another. */
    public static final double DEFAULT_THRESHOLD = 0.05;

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
        return new Judge(earlier, now, threshold, false).compare();
    }

    /** Judges two runs that took turns, fork by fork. The older one is a better yardstick than any peer. */
    public static Comparison paired(Run before, Run after, double threshold) {
        return new Judge(List.of(before), after, threshold, true).compare();
    }

    public boolean hasRegression() {
        return count(Verdict.SLOWER) > 0;
    }

    public long count(Verdict verdict) {
        return benchmarks.stream().filter(row -> row.verdict() == verdict).count();
    }
}

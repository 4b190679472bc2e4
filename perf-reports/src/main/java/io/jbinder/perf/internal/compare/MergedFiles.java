package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Result;
import java.util.List;
import java.util.Optional;

/**
 * Looks at files that were only presumed to be rounds of one setup. If they are several machines, a slowdown on one of
 * them passes for a wild fork, so each file is also held against the forks that had its place in the earlier run.
 */
final class MergedFiles {
    /** Well below two, so that noise does not hide a doubling. */
    private static final double SUSPECT = Math.log(1.5);

    private MergedFiles() {}

    /** The first of the files of {@code now} that is far slower by itself. */
    static Optional<String> slowerFile(Result old, Result now) {
        List<Double> before = old.score().forks();
        List<Double> after = now.score().forks();
        int from = 0;
        for (Result.Part part : now.presumedRounds()) {
            int to = from + part.forks();
            double change = level(after.subList(from, to)) - level(samePlace(before, from, to, after.size()));
            if ((now.higherIsBetter(MetricNames.SCORE) ? -change : change) >= SUSPECT) {
                return Optional.of(part.file());
            }
            from = to;
        }
        return Optional.empty();
    }

    /** The earlier run may have had another number of forks, and a history does not know its files. */
    private static List<Double> samePlace(List<Double> forks, int from, int to, int of) {
        int first = (int) ((long) from * forks.size() / of);
        return forks.subList(first, Math.max(first + 1, (int) ((long) to * forks.size() / of)));
    }

    private static double level(List<Double> forks) {
        return forks.stream().mapToDouble(Math::log).average().orElseThrow();
    }
}

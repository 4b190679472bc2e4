package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.stats.ChangePoints;
import io.jbinder.perf.internal.stats.Estimate;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/** The earlier runs that a gauge is judged against: the most recent ones since its last change point. */
record Baseline(List<Run> runs, List<Estimate> levels) {
    static final int MAX_RUNS = 20;
    /** With fewer runs than this, their own forks say more about the noise than their spread does. */
    private static final int ENOUGH_RUNS = 5;

    /** Empty if the gauge reads nothing off any of the runs. */
    static Optional<Baseline> of(Gauge gauge, List<Run> earlier, double threshold) {
        List<Run> runs = new ArrayList<>();
        List<Estimate> levels = new ArrayList<>();
        for (Run run : earlier) {
            gauge.read(run).ifPresent(level -> {
                runs.add(run);
                levels.add(level);
            });
        }
        if (runs.isEmpty()) {
            return Optional.empty();
        }
        List<Integer> steps = ChangePoints.find(centres(levels), Math.log1p(gauge.threshold(threshold)));
        int from = Math.max(runs.size() - MAX_RUNS, steps.isEmpty() ? 0 : steps.get(steps.size() - 1));
        return Optional.of(new Baseline(runs.subList(from, runs.size()), levels.subList(from, runs.size())));
    }

    Run latest() {
        return runs.get(runs.size() - 1);
    }

    /** Whether all of a new run's samples lie on one side of all of these runs'. */
    boolean isApartFrom(Run now, Gauge gauge) {
        DoubleSummaryStatistics before =
                runs.stream().flatMapToDouble(gauge::samples).summaryStatistics();
        DoubleSummaryStatistics after = gauge.samples(now).summaryStatistics();
        return after.getMin() > before.getMax() || after.getMax() < before.getMin();
    }

    /** What another gauge typically reads off these runs. */
    double typical(Gauge gauge) {
        List<Estimate> read =
                runs.stream().flatMap(run -> gauge.read(run).stream()).toList();
        return read.isEmpty()
                ? Double.NaN
                : gauge.value(Estimate.of(centres(read)).centre());
    }

    /**
     * How far {@code now} is from the baseline. Whole runs differ by more than their forks reveal: the host, the hour,
     * the neighbours. Several runs show by how much, and the new run is taken to be at least that uncertain.
     */
    Estimate changeTo(Estimate now) {
        int count = levels.size();
        if (count == 1) {
            return now.minus(levels.get(0));
        }
        Estimate between = Estimate.of(centres(levels));
        List<Estimate> known = levels.stream().filter(Estimate::hasSpread).toList();
        double within = known.stream().mapToDouble(Estimate::variance).average().orElse(0);
        double ofOneRun =
                count < ENOUGH_RUNS ? Math.max(between.variance() * count, within) : between.variance() * count;
        double freedom = count < ENOUGH_RUNS
                ? Math.max(
                        between.freedom(),
                        known.stream().mapToDouble(Estimate::freedom).average().orElse(0))
                : between.freedom();
        double ofNewRun = now.hasSpread() ? Math.max(ofOneRun, now.variance()) : ofOneRun;
        return new Estimate(now.centre() - between.centre(), ofOneRun / count + ofNewRun, freedom);
    }

    private static double[] centres(List<Estimate> levels) {
        return levels.stream().mapToDouble(Estimate::centre).toArray();
    }
}

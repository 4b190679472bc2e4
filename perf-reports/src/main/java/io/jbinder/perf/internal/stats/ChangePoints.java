package io.jbinder.perf.internal.stats;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;

/**
 * Finds the lasting steps in a series. It walks the series once and looks for the best split of a bounded window, so
 * its time is linear in the length and a short plateau is not lost in a long history.
 */
public final class ChangePoints {
    /** A level must hold for this many runs. Anything shorter is a spike. */
    private static final int MIN_RUNS = 3;

    private static final int WINDOW = 40;
    /** In standard errors. It is high because every split of every window gets a try. */
    private static final double MIN_EVIDENCE = 5;
    /** The median distance between neighbours in normal noise, in standard deviations. */
    private static final double MEDIAN_STEP = 0.954;

    private final double[] values;
    private final double noise;
    private final double minStep;

    private ChangePoints(double[] series, double minStep) {
        double[] steps = IntStream.range(1, series.length)
                .mapToDouble(i -> Math.abs(series[i] - series[i - 1]))
                .toArray();
        this.noise = StatUtils.percentile(steps, 50) / MEDIAN_STEP;
        this.values = withoutSpikes(series, noise);
        this.minStep = minStep;
    }

    /** The index of the first value of each new level that is at least {@code minStep} from the one before. */
    public static List<Integer> find(double[] series, double minStep) {
        List<Integer> found = new ArrayList<>();
        if (series.length < 2 * MIN_RUNS) {
            return found;
        }
        ChangePoints finder = new ChangePoints(series, minStep);
        int levelStart = 0;
        for (int end = 2 * MIN_RUNS; end <= series.length; end++) {
            int split = finder.split(Math.max(levelStart, end - WINDOW), end);
            if (split >= 0) {
                found.add(split);
                levelStart = split;
            }
        }
        return found;
    }

    /** Where the window's level changes, or -1. */
    private int split(int from, int to) {
        int count = to - from;
        double total = StatUtils.sum(values, from, count);
        double before = 0;
        double bestGain = 0;
        double bestStep = 0;
        int best = 0;
        for (int left = 1; left < count; left++) {
            before += values[from + left - 1];
            double step = (total - before) / (count - left) - before / left;
            double gain = step * step * left * (count - left) / count;
            if (gain > bestGain) {
                bestGain = gain;
                bestStep = step;
                best = left;
            }
        }
        if (best < MIN_RUNS || count - best < MIN_RUNS || Math.abs(bestStep) < minStep) {
            return -1;
        }
        double unexplained = (StatUtils.variance(values, from, count) * (count - 1) - bestGain) / (count - 2);
        return bestGain > MIN_EVIDENCE * MIN_EVIDENCE * Math.max(noise * noise, unexplained) ? from + best : -1;
    }

    /** Hampel's filter. A running median keeps the edge of a step where it is. */
    private static double[] withoutSpikes(double[] series, double noise) {
        int width = 2 * MIN_RUNS - 1;
        double[] cleaned = series.clone();
        for (int i = 0; i < series.length; i++) {
            int from = Math.max(0, Math.min(i - width / 2, series.length - width));
            double median = StatUtils.percentile(series, from, width, 50);
            if (Math.abs(series[i] - median) > 3 * noise) {
                cleaned[i] = median;
            }
        }
        return cleaned;
    }
}

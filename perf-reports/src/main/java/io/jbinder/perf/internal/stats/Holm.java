package io.jbinder.perf.internal.stats;

import java.util.Arrays;

/** Holm's step-down correction: the chance of even one false finding stays below alpha, however many tests run. */
public final class Holm {
    private Holm() {}

    /** The p-value up to which tests are significant; negative if none is. */
    public static double cutoff(double[] pValues, double alpha) {
        double[] sorted = pValues.clone();
        Arrays.sort(sorted);
        double cutoff = -1;
        for (int i = 0; i < sorted.length && sorted[i] <= alpha / (sorted.length - i); i++) {
            cutoff = sorted[i];
        }
        return cutoff;
    }
}

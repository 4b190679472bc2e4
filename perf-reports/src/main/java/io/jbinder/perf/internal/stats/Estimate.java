package io.jbinder.perf.internal.stats;

import java.util.Arrays;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.StatUtils;

/**
 * A level and its uncertainty.
 *
 * @param variance the squared standard error; NaN if the data show no spread
 * @param freedom the degrees of freedom of the variance
 */
public record Estimate(double centre, double variance, double freedom) {
    private static final double TRIMMED_SHARE = 0.2;
    /** Stands for infinity, which the t distribution does not take. */
    private static final double MAX_FREEDOM = 1e6;

    /**
     * The 20% trimmed mean with Yuen's standard error. From five samples on, a fork that met a noisy neighbour or an
     * unusually lucky core moves neither. Below five this is the plain mean.
     */
    public static Estimate of(double[] samples) {
        double[] sorted = samples.clone();
        Arrays.sort(sorted);
        int count = sorted.length;
        int cut = (int) (count * TRIMMED_SHARE);
        int kept = count - 2 * cut;
        double centre = StatUtils.mean(sorted, cut, kept);
        if (kept < 2) {
            return new Estimate(centre, Double.NaN, 0);
        }
        Arrays.fill(sorted, 0, cut, sorted[cut]);
        Arrays.fill(sorted, count - cut, count, sorted[count - cut - 1]);
        return new Estimate(centre, StatUtils.variance(sorted) * (count - 1) / (kept * (kept - 1.0)), kept - 1);
    }

    /** An error that is assumed instead of measured. */
    public static Estimate allowance(double standardError) {
        return new Estimate(0, standardError * standardError, MAX_FREEDOM);
    }

    public boolean hasSpread() {
        return Double.isFinite(variance) && freedom > 0;
    }

    /** The difference of two independent estimates, with Welch's degrees of freedom. */
    public Estimate minus(Estimate other) {
        double sum = variance + other.variance;
        double combined = sum == 0
                ? freedom + other.freedom
                : sum * sum / (variance * variance / freedom + other.variance * other.variance / other.freedom);
        return new Estimate(centre - other.centre, sum, Math.min(combined, MAX_FREEDOM));
    }

    /** The two-sided chance of an estimate this far from zero, if the truth is zero. */
    public double pValue() {
        if (!hasSpread() || centre == 0) {
            return 1;
        }
        return variance == 0
                ? 0
                : 2 * new TDistribution(freedom).cumulativeProbability(-Math.abs(centre) / Math.sqrt(variance));
    }

    /** Half the width of the 95% interval; NaN without a spread. */
    public double margin() {
        return hasSpread()
                ? new TDistribution(freedom).inverseCumulativeProbability(0.975) * Math.sqrt(variance)
                : Double.NaN;
    }
}

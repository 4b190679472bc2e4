package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.stats.Estimate;

/**
 * A measured change that waits for its verdict, which depends on how many others are tried with it.
 *
 * @param leads whether this is the benchmark's main metric
 * @param apart whether every sample of one side lies beyond every sample of the other
 * @param obstacle why the change says nothing about the code; empty if it does
 */
record Trial(
        Gauge gauge,
        boolean leads,
        boolean higherIsBetter,
        String unit,
        double before,
        double after,
        Estimate change,
        boolean apart,
        String obstacle) {
    /** A factor of two, less what rounding may take off. */
    private static final double HUGE = Math.log(2) - 1e-9;

    boolean counts() {
        return obstacle.isEmpty() && change.hasSpread();
    }

    Trial widenedBy(Estimate doubt) {
        return doubt.variance() == 0
                ? this
                : new Trial(gauge, leads, higherIsBetter, unit, before, after, change.minus(doubt), apart, obstacle);
    }

    Finding decide(boolean significant, double threshold) {
        double limit = gauge.threshold(threshold);
        double centre = change.centre();
        double margin = change.margin();
        Verdict verdict = Verdict.TOO_NOISY;
        String note = "";
        if (!obstacle.isEmpty()) {
            verdict = Verdict.NOT_COMPARABLE;
            note = obstacle;
        } else if (!significant && isHuge(limit)) {
            verdict = worsening() > 0 ? Verdict.SLOWER : Verdict.FASTER;
            note = "few samples, but too large a change for noise";
        } else if (!change.hasSpread()) {
            note = "a single sample shows no spread";
        } else if (Math.abs(centre) < Math.log1p(limit)) {
            verdict = Math.abs(centre) + margin < Math.log1p(2 * limit) ? Verdict.UNCHANGED : Verdict.TOO_NOISY;
        } else if (significant) {
            verdict = worsening() > 0 ? Verdict.SLOWER : Verdict.FASTER;
        } else if (Math.abs(centre) > margin) {
            note = "may be chance, among this many tests";
        }
        return new Finding(
                gauge,
                verdict,
                unit,
                before,
                after,
                shown(centre),
                shown(centre - margin),
                shown(centre + margin),
                note,
                doubling(limit));
    }

    private double worsening() {
        return higherIsBetter ? -change.centre() : change.centre();
    }

    private Doubling doubling(double limit) {
        if (worsening() >= huge(limit)) {
            return Doubling.LIKELY;
        }
        return worsening() + change.margin() < huge(limit) ? Doubling.RULED_OUT : Doubling.POSSIBLE;
    }

    /** Tails do double by chance, so only the main metric and allocation can be judged without a test. */
    private boolean isHuge(double limit) {
        return apart && (leads || gauge.isAllocation()) && Math.abs(change.centre()) >= huge(limit);
    }

    /** The user's threshold may be higher still. */
    private static double huge(double limit) {
        return Math.max(HUGE, Math.log1p(limit));
    }

    private double shown(double logarithm) {
        return Math.expm1(logarithm) * (gauge.isAllocation() ? before + Gauge.SMALLEST_OBJECT_BYTES : 1);
    }
}

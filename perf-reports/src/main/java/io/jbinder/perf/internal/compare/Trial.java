package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.stats.Estimate;

/**
 * A measured change that waits for its verdict, which depends on how many others are tried with it.
 *
 * @param leads whether this is the benchmark's main metric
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
        String obstacle) {

    boolean counts() {
        return obstacle.isEmpty() && change.hasSpread();
    }

    Trial widenedBy(Estimate doubt) {
        return doubt.variance() == 0
                ? this
                : new Trial(gauge, leads, higherIsBetter, unit, before, after, change.minus(doubt), obstacle);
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
        } else if (!change.hasSpread()) {
            note = "a single sample shows no spread";
        } else if (Math.abs(centre) < Math.log1p(limit)) {
            verdict = Math.abs(centre) + margin < Math.log1p(2 * limit) ? Verdict.UNCHANGED : Verdict.TOO_NOISY;
        } else if (significant) {
            verdict = (centre > 0) == higherIsBetter ? Verdict.FASTER : Verdict.SLOWER;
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
                note);
    }

    private double shown(double logarithm) {
        return Math.expm1(logarithm) * (gauge.isAllocation() ? before + Gauge.SMALLEST_OBJECT_BYTES : 1);
    }
}

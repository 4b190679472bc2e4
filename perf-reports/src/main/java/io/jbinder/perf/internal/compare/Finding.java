package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Result;

/**
 * The verdict on one metric of one benchmark. Figures that do not exist are NaN.
 *
 * @param before the metric itself, also where the ratio to a peer was judged
 * @param change of what was judged: a fraction, but bytes for allocation, which may start from zero
 * @param low the lower end of the change's 95% interval
 * @param high its upper end
 */
public record Finding(
        Gauge gauge,
        Verdict verdict,
        String unit,
        double before,
        double after,
        double change,
        double low,
        double high,
        String note,
        Doubling doubling) {

    static Finding unmeasured(Gauge gauge, Verdict verdict, String unit, double before, double after, String note) {
        return new Finding(
                gauge, verdict, unit, before, after, Double.NaN, Double.NaN, Double.NaN, note, Doubling.POSSIBLE);
    }

    boolean isJudged() {
        return !Double.isNaN(change) && verdict != Verdict.NOT_COMPARABLE;
    }

    /** Scores that have no ratio. A time that was zero, or a rate that now is, has grown worse by any factor. */
    static Finding withoutRatio(Result old, Result now) {
        double before = old.score().median();
        double after = now.score().median();
        boolean better = now.higherIsBetter(MetricNames.SCORE) ? after > before : after < before;
        return new Finding(
                new Gauge(now.id(), MetricNames.SCORE, null),
                Verdict.NOT_COMPARABLE,
                now.score().unit(),
                before,
                after,
                Double.NaN,
                Double.NaN,
                Double.NaN,
                "a score is zero or not a number",
                better || Double.compare(before, after) == 0 ? Doubling.POSSIBLE : Doubling.LIKELY);
    }
}

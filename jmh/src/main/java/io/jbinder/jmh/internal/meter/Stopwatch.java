package io.jbinder.jmh.internal.meter;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.openjdk.jmh.annotations.CompilerControl;

/** One thread's count of calls and histogram of their times. It allocates nothing. */
public final class Stopwatch {
    private static final long LONGEST_NS = TimeUnit.SECONDS.toNanos(60);
    private static final int SIGNIFICANT_DIGITS = 3;
    private static final List<String> PERCENTS = List.of("50", "90", "99", "99.9", "99.99");

    private final Histogram times = new Histogram(LONGEST_NS, SIGNIFICANT_DIGITS);
    private long untimed;

    /** Counts a call that ends now. */
    public void stop(long startNs) {
        record(System.nanoTime() - startNs);
    }

    // Kept apart, or the histogram's rare branches would make the JIT discard the timed call after its warm-up.
    @CompilerControl(CompilerControl.Mode.DONT_INLINE)
    public void record(long elapsedNs) {
        times.recordValue(Math.min(elapsedNs, LONGEST_NS));
    }

    /** Counts a call that is too short to time by itself. */
    public void count() {
        untimed++;
    }

    public void count(int calls) {
        untimed += calls;
    }

    public long calls() {
        return untimed + times.getTotalCount();
    }

    public Histogram histogram() {
        return times;
    }

    /** In nanoseconds, under the names "p50", "p99" and so on; empty if no call was timed. */
    public Map<String, Double> percentiles() {
        Map<String, Double> percentiles = new LinkedHashMap<>();
        if (times.getTotalCount() > 0) {
            for (String percent : PERCENTS) {
                percentiles.put("p" + percent, (double) times.getValueAtPercentile(Double.parseDouble(percent)));
            }
        }
        return percentiles;
    }

    void add(Stopwatch other) {
        times.add(other.times);
        untimed += other.untimed;
    }

    void reset() {
        times.reset();
        untimed = 0;
    }
}

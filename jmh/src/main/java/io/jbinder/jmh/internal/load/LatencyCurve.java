package io.jbinder.jmh.internal.load;

import io.jbinder.jmh.internal.benchmark.Transport;
import io.jbinder.jmh.internal.meter.Jit;
import io.jbinder.jmh.internal.meter.Stopwatch;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.perf.internal.run.Series;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;

/** Raises the rate of one caller's 64 B echo, step by step, until the transport can no longer keep up. */
final class LatencyCurve {
    private static final int SIZE = 64;
    private static final double SATURATED_BELOW = 0.9;
    private static final double[] RATES = {
        1e3, 3e3, 1e4, 2e4, 4e4, 7e4, 1e5, 2e5, 4e5, 7e5, 1e6, 1.5e6, 2e6, 3e6, 5e6, 1e7, 2e7
    };

    private static final double WARM_UP_RATE = 1e6;
    private static final long WARM_UP_STEP_NS = 10_000_000;

    private LatencyCurve() {}

    /** Logs each step's histogram, tagged with its rate. */
    static List<Series.LoadPoint> measure(Transport transport, long warmUpNs, long stepNs, Path log) throws Exception {
        List<Series.LoadPoint> points = new ArrayList<>();
        try (Rig rig = new Rig();
                PrintStream out = new PrintStream(log.toFile(), StandardCharsets.UTF_8)) {
            Echo echo = transport.open(rig, SIZE).newCaller();
            Stopwatch unread = new Stopwatch();
            // At two rates, so that the JIT also sees the paths of sleeping and waking.
            Jit.settle(rig, warmUpNs, () -> {
                FixedRate.run(echo, WARM_UP_RATE, WARM_UP_STEP_NS, unread);
                FixedRate.run(echo, RATES[1], WARM_UP_STEP_NS, unread);
            });
            HistogramLogWriter writer = new HistogramLogWriter(out);
            writer.outputLogFormatVersion();
            writer.outputLegend();
            for (double rate : RATES) {
                Stopwatch stopwatch = new Stopwatch();
                Histogram histogram = stopwatch.histogram();
                histogram.setTag(String.valueOf((long) rate));
                histogram.setStartTimeStamp(System.currentTimeMillis());
                double achieved = FixedRate.run(echo, rate, stepNs, stopwatch) * 1e9 / stepNs;
                histogram.setEndTimeStamp(System.currentTimeMillis());
                writer.outputIntervalHistogram(histogram);
                points.add(new Series.LoadPoint(rate, achieved, stopwatch.percentiles()));
                if (achieved < SATURATED_BELOW * rate) {
                    break;
                }
            }
        }
        return points;
    }
}

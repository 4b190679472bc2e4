package io.jbinder.perf.internal.run;

import java.math.BigDecimal;
import java.math.MathContext;

/** Brings every time to ns/op and every rate to ops/s. Other units stay as they are. */
public record Unit(String name, double factor) {
    public static final String TIME = "ns/op";
    public static final String RATE = "ops/s";
    public static final String BYTES = "B/op";

    public static Unit of(String written) {
        String unit = written.strip();
        if (unit.startsWith("ops/")) {
            double nanos = nanosIn(unit.substring("ops/".length()));
            return Double.isNaN(nanos) ? new Unit(unit, 1) : new Unit(RATE, 1e9 / nanos);
        }
        // Early versions gave single-shot times without the "/op".
        double nanos = nanosIn(unit.endsWith("/op") ? unit.substring(0, unit.length() - "/op".length()) : unit);
        return Double.isNaN(nanos) ? new Unit(unit, 1) : new Unit(TIME, nanos);
    }

    /** Keeps nine digits, so that converting leaves no binary dust in the history's files. */
    public double convert(double value) {
        double converted = value * factor;
        return Double.isFinite(converted)
                ? BigDecimal.valueOf(converted).round(new MathContext(9)).doubleValue()
                : Double.NaN;
    }

    private static double nanosIn(String time) {
        return switch (time) {
            case "ns", "nsec" -> 1;
            case "us", "usec", "µs", "μs" -> 1e3;
            case "ms", "msec" -> 1e6;
            case "s", "sec" -> 1e9;
            case "m", "min" -> 60e9;
            case "hr" -> 3600e9;
            case "day" -> 86_400e9;
            default -> Double.NaN;
        };
    }
}

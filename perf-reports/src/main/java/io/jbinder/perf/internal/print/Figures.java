package io.jbinder.perf.internal.print;

import io.jbinder.perf.internal.run.Unit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers for people: three digits, in a unit that suits their size. Plain ASCII, so that any terminal shows them. */
public final class Figures {
    private static final List<String> TIME_UNITS = List.of(" ns", " us", " ms", " s");
    private static final List<String> RATE_UNITS = List.of(" ops/s", "k ops/s", "M ops/s", "G ops/s");

    private Figures() {}

    /** Empty for NaN, as are the others here. */
    public static String value(double value, String unit) {
        if (!Double.isFinite(value)) {
            return "";
        }
        return switch (unit) {
            case Unit.TIME -> scaled(value, TIME_UNITS);
            case Unit.RATE -> scaled(value, RATE_UNITS);
            case Unit.BYTES -> String.format(Locale.ROOT, value < 100 ? "%.1f %s" : "%.0f %s", value, unit);
            default -> digits(value) + " " + unit;
        };
    }

    public static String ratio(double ratio) {
        if (!Double.isFinite(ratio)) {
            return "";
        }
        // Near 1 the second decimal decides who wins; far below it, two digits are enough.
        return (ratio >= 0.1 && ratio < 10 ? String.format(Locale.ROOT, "%.2f", ratio) : round(ratio, 2)) + "x";
    }

    public static String change(double change, boolean inBytes) {
        if (Double.isNaN(change)) {
            return "";
        }
        double shown = inBytes ? change : 100 * change;
        if (!inBytes && shown > 99_999) {
            return ">+99999%";
        }
        // Adding zero turns -0.0 into 0.0.
        return String.format(Locale.ROOT, "%+.1f%s", Math.rint(shown * 10) / 10 + 0.0, inBytes ? " B" : "%");
    }

    private static String scaled(double value, List<String> units) {
        double scaled = value;
        int unit = 0;
        while (scaled >= 999.5 && unit < units.size() - 1) {
            scaled /= 1000;
            unit++;
        }
        return digits(scaled) + units.get(unit);
    }

    private static String digits(double value) {
        return round(value, 3);
    }

    private static String round(double value, int digits) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }
}

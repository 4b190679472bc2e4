package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.Unit;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A score too small for a table's decimals, of which JMH prints only the nearest power of ten. */
final class Magnitude {
    private static final String SUPERSCRIPTS = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079";
    /** "About 0" or "about 10 to the minus n", whatever became of the signs. The group is n, if it has survived. */
    private static final Pattern PRINTED = Pattern.compile("(?<!\\S)(?:"
            + "(?:[^\\d\\s\u00b1+]++ ?)?10\u207b([" + SUPERSCRIPTS + "]{1,2})"
            + "|[^\\d\\s\u00b1+]++ 10[^\\d\\s.,]++"
            + "|(?:\u2248|\u00e2\\S\\S|~|[?\ufffd]{1,3}) 0)(?=\\s)");

    private static final Pattern CELL = Pattern.compile("10\u207b([" + SUPERSCRIPTS + "]{1,2})");
    /** The score may be a little over three times its power of ten. */
    private static final double RELATIVE_ERROR = 2.2;

    private Magnitude() {}

    /** Makes one word of each such score in a row: its power of ten, or 0 if that is lost. */
    static String asCells(String row) {
        return PRINTED.matcher(row).replaceAll(it -> it.group(1) == null ? "0" : "10\u207b" + it.group(1));
    }

    static boolean isCell(String cell) {
        return CELL.matcher(cell).matches();
    }

    /** Empty if the cell is an ordinary number. JMH prints a power only for scores below {@code rounding}. */
    static Optional<Metric> metric(String cell, Unit unit, int samples, double rounding) {
        Matcher power = CELL.matcher(cell);
        if (!power.matches()) {
            return Optional.empty();
        }
        int exponent = power.group(1).chars().reduce(0, (sum, digit) -> 10 * sum + SUPERSCRIPTS.indexOf(digit));
        double score = unit.convert(Math.min(Math.pow(10, -exponent), rounding));
        // This error is known without a second sample, and a comparison heeds only that of two or more.
        return Optional.of(new Metric(unit.name(), List.of(score), RELATIVE_ERROR * score, Math.max(2, samples)));
    }
}

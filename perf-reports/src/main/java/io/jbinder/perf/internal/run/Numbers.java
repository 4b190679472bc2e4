package io.jbinder.perf.internal.run;

import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Numbers as JMH prints them in any locale: with a decimal point or comma, and without groups of digits. */
public final class Numbers {
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d++([.,]\\d*+)?|[.,]\\d++)([eE][-+]?\\d++)?");
    private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)nan|[-+]?inf(inity)?");

    private Numbers() {}

    /** Empty if this is no number, or is in doubt as 1,900 is. Infinities are no measurements, and come back as NaN. */
    public static OptionalDouble parse(String text) {
        String number = text.strip();
        if (DECIMAL.matcher(number).matches()
                && !MAYBE_THOUSANDS.matcher(number).matches()) {
            return OptionalDouble.of(Double.parseDouble(number.replace(',', '.')));
        }
        return NOT_FINITE.matcher(number).matches() ? OptionalDouble.of(Double.NaN) : OptionalDouble.empty();
    }
}

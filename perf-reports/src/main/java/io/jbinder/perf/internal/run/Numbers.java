package io.jbinder.perf.internal.run;

import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Numbers as JMH prints them in any locale. It never groups digits, so a lone comma is a decimal comma. */
public final class Numbers {
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d++([.,]\\d*+)?|[.,]\\d++)([eE][-+]?\\d++)?");
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)nan|[-+]?inf(inity)?");

    private Numbers() {}

    /** Empty if this is no number. Infinities come back as NaN, since neither is a measurement. */
    public static OptionalDouble parse(String text) {
        String number = text.strip();
        if (DECIMAL.matcher(number).matches()) {
            return OptionalDouble.of(Double.parseDouble(number.replace(',', '.')));
        }
        return NOT_FINITE.matcher(number).matches() ? OptionalDouble.of(Double.NaN) : OptionalDouble.empty();
    }
}

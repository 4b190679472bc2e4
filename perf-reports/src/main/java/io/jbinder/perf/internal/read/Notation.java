package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.Numbers;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * How one file writes its numbers. JMH never groups digits, but a spreadsheet does, and 1,900 may then be either of two
 * numbers. The file's other numbers decide, and where they do not, the number is refused.
 */
final class Notation {
    private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}([.,])\\d{3}");
    private static final Pattern ONE_MARK = Pattern.compile("[-+]?\\d*+([.,])\\d++(?:[eE][-+]?\\d++)?");
    /** Groups of two are India's. */
    private static final Pattern GROUPED = Pattern.compile(
            "[-+]?[1-9]\\d{0,2}([.,'\u2019 \u00a0\u202f])(?:\\d{2,3}\\1){0,9}\\d{3}(?:(?!\\1)([.,])\\d++)?");

    private final Set<String> decimalMarks;

    /** @param usualMark the decimal mark to assume if the numbers show none; empty if neither is safe */
    Notation(Collection<String> numbers, Optional<String> usualMark) {
        Set<String> shown =
                numbers.stream().flatMap(it -> decimalMark(it).stream()).collect(Collectors.toSet());
        decimalMarks = shown.isEmpty() ? usualMark.map(Set::of).orElse(Set.of()) : shown;
    }

    /** @throws NumberFormatException with the rest of a sentence that starts with the text */
    double read(String text) {
        Matcher ambiguous = AMBIGUOUS.matcher(text);
        if (ambiguous.matches()) {
            String fraction = text.replace(',', '.');
            String whole = text.replace(ambiguous.group(1), "");
            if (decimalMarks.size() != 1) {
                throw new NumberFormatException(
                        "may be " + fraction + " or " + whole + "; save the file without thousands separators");
            }
            return Double.parseDouble(decimalMarks.contains(ambiguous.group(1)) ? fraction : whole);
        }
        Matcher grouped = GROUPED.matcher(text);
        if (ONE_MARK.matcher(text).matches() || !grouped.matches()) {
            return Numbers.parse(text).orElseThrow(() -> new NumberFormatException("is not a number"));
        }
        // A spreadsheet that expects decimal commas makes 1.234.567.890 of JMH's 1234.567890.
        if (grouped.group(1).equals(".") && grouped.group(2) == null && !decimalMarks.equals(Set.of(","))) {
            throw new NumberFormatException("may have lost its decimal point in a spreadsheet; use JMH's own file");
        }
        return Double.parseDouble(text.replace(grouped.group(1), "").replace(',', '.'));
    }

    private static Optional<String> decimalMark(String number) {
        if (AMBIGUOUS.matcher(number).matches()) {
            return Optional.empty();
        }
        Matcher plain = ONE_MARK.matcher(number);
        if (plain.matches()) {
            return Optional.of(plain.group(1));
        }
        Matcher grouped = GROUPED.matcher(number);
        if (!grouped.matches()) {
            return Optional.empty();
        }
        return grouped.group(1).equals(",") ? Optional.of(".") : Optional.ofNullable(grouped.group(2));
    }
}

package io.jbinder.cli.internal.manager;

import java.math.BigInteger;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Numbers as scripts for Android's {@code service} write them. Unlike C, this never makes 0 of what it cannot read. */
final class Numbers {
    /** For a method's code. */
    static final class Int32 implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            try {
                return (int) integer(text, Integer.SIZE);
            } catch (NumberFormatException e) {
                throw new TypeConversionException("'" + text + "': " + e.getMessage());
            }
        }
    }

    private Numbers() {}

    /** Signed or unsigned; the low bits of the result count. A leading zero does not mean octal. */
    static long integer(String text, int bits) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        BigInteger value;
        if (word.matches("[-+]?0x\\p{XDigit}+")) {
            value = new BigInteger(word.replace("0x", ""), 16);
        } else if (word.matches("[-+]?\\p{Nd}+")) {
            value = new BigInteger(word);
        } else {
            throw new NumberFormatException("expected a whole number, in decimal or after 0x");
        }
        if (value.bitLength() > (value.signum() < 0 ? bits - 1 : bits)) {
            throw new NumberFormatException("it does not fit " + bits + " bits");
        }
        return value.longValue();
    }

    /** Respells what C's {@code atof} takes and Java's parsers do not. */
    static String real(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        if (word.matches("[-+]?inf(inity)?")) {
            return word.startsWith("-") ? "-Infinity" : "Infinity";
        } else if (word.matches("[-+]?nan")) {
            return "NaN";
        }
        return word.matches("[-+]?0x[.\\p{XDigit}]+") ? word + "p0" : word;
    }
}

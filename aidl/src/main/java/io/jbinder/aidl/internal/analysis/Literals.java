package io.jbinder.aidl.internal.analysis;

import io.jbinder.aidl.internal.model.Value;
import io.jbinder.aidl.internal.model.Value.Integral;
import io.jbinder.aidl.internal.syntax.AidlLexer;
import io.jbinder.aidl.internal.syntax.SourceText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.Token;

/** The values of literals. */
final class Literals {
    private static final Pattern ESCAPE =
            Pattern.compile("\\\\(u\\p{XDigit}{4}|[0-3][0-7]{2}|[0-7]{1,2}|.)", Pattern.DOTALL);

    private Literals() {}

    static Value parse(Token literal) throws InvalidValue {
        String text = literal.getText();
        return switch (literal.getType()) {
            case AidlLexer.INTEGER -> integer(text);
            case AidlLexer.FLOAT -> new Value.Floating(Double.parseDouble(text.replace("_", "")));
            case AidlLexer.STRING -> new Value.Text(unquote(text));
            case AidlLexer.CHARACTER -> character(unquote(text));
            default -> Integral.of(text.equals("true"));
        };
    }

    /** Hexadecimal digits and a {@code u} suffix give a bit pattern, so 0xffffffff and 255u8 are both -1. */
    static Integral integer(String text) throws InvalidValue {
        boolean hex = text.regionMatches(true, 0, "0x", 0, 2);
        String number = text.replaceFirst("([lL]|u\\d+)$", "");
        String suffix = text.substring(number.length());
        String digits = number.substring(hex ? 2 : 0).replace("_", "");
        long value;
        try {
            value = hex || suffix.equals("u64")
                    ? Long.parseUnsignedLong(digits, hex ? 16 : 10)
                    : Long.parseLong(digits);
        } catch (NumberFormatException e) {
            throw new InvalidValue("expected a number that fits in 64 bits, found " + text);
        }
        if (suffix.equals("u8") || suffix.equals("u32")) {
            int bits = Integer.parseInt(suffix.substring(1));
            if (value >>> bits != 0) {
                throw new InvalidValue("expected a number that fits in " + bits + " bits, found " + text);
            }
            return new Integral(bits == Byte.SIZE ? (byte) value : (int) value, false);
        }
        boolean fitsInt = suffix.isEmpty() && value >>> (hex ? 32 : 31) == 0;
        return fitsInt ? new Integral((int) value, false) : new Integral(value, true);
    }

    private static Value character(String text) throws InvalidValue {
        if (text.length() != 1) {
            throw new InvalidValue("expected one 16-bit character between single quotes");
        }
        return new Value.Char(text.charAt(0));
    }

    private static String unquote(String literal) throws InvalidValue {
        if (SourceText.hasLegacyBytes(literal)) {
            throw new InvalidValue("this literal holds bytes that are not UTF-8; save the file as UTF-8");
        }
        StringBuilder text = new StringBuilder();
        Matcher escape = ESCAPE.matcher(literal.substring(1, literal.length() - 1));
        while (escape.find()) {
            escape.appendReplacement(text, Matcher.quoteReplacement(unescape(escape.group())));
        }
        return escape.appendTail(text).toString();
    }

    private static String unescape(String escape) throws InvalidValue {
        if (escape.charAt(1) == 'u' && escape.length() > 2) {
            return String.valueOf((char) Integer.parseInt(escape.substring(2), 16));
        }
        try {
            return escape.translateEscapes();
        } catch (IllegalArgumentException e) {
            throw new InvalidValue("expected one of Java's escapes, found '" + escape + "'; a backslash is '\\\\'");
        }
    }
}

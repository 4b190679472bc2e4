package io.jbinder.parcel.internal.text;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Makes a peer's text safe for a log line, a message or a terminal. */
public final class Printable {
    /** Characters of the result, beyond which the text is cut. */
    public static final int MAX_LENGTH = 512;

    private Printable() {}

    /** Escapes what could break a line, steer a terminal or reorder text, and says how much it cut off. */
    public static String of(@Nullable String text) {
        if (text == null) {
            return "null";
        }
        StringBuilder out = new StringBuilder();
        int index = 0;
        while (index < text.length() && out.length() < MAX_LENGTH) {
            int codePoint = text.codePointAt(index);
            append(out, codePoint);
            index += Character.charCount(codePoint);
        }
        if (index < text.length()) {
            out.append("... (").append(text.length() - index).append(" more characters)");
        }
        return out.toString();
    }

    private static void append(StringBuilder out, int codePoint) {
        if (codePoint == '\n') {
            out.append("\\n");
        } else if (codePoint == '\r') {
            out.append("\\r");
        } else if (codePoint == '\t') {
            out.append("\\t");
        } else if (isHidden(codePoint)) {
            for (char unit : Character.toChars(codePoint)) {
                out.append("\\u").append(HexFormat.of().toHexDigits(unit));
            }
        } else {
            out.appendCodePoint(codePoint);
        }
    }

    private static boolean isHidden(int codePoint) {
        return switch (Character.getType(codePoint)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> true;
            default -> false;
        };
    }
}

package io.jbinder.perf.internal.print;

import java.util.Locale;
import java.util.regex.Pattern;

/** Keeps names and parameters text, wherever they are shown. */
public final class Escape {
    private static final Pattern CONTROL =
            Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069\\uFFFE\\uFFFF]");
    private static final Pattern MARKDOWN = Pattern.compile("[\\\\`*_\\[\\]|~#$]|:(?=\\S)|(?<=www)\\.");

    private Escape() {}

    /** Spells out the characters that would move the cursor, change colours or reorder the line. */
    public static String terminal(String text) {
        return CONTROL.matcher(text)
                .replaceAll(match -> String.format(
                        Locale.ROOT, "\\\\u%04x", (int) match.group().charAt(0)));
    }

    public static String markdown(String text) {
        // A zero-width space keeps a parameter such as @all from notifying anybody.
        return xml(MARKDOWN.matcher(terminal(text)).replaceAll("\\\\$0")).replace("@", "@&#8203;");
    }

    /** For the content of an element, not for an attribute. */
    public static String xml(String text) {
        return terminal(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}

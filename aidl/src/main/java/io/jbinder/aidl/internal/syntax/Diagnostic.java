package io.jbinder.aidl.internal.syntax;

/**
 * One error. Lines and columns count from 1; line 0 stands for the file as a whole.
 *
 * @param sourceLine the text of the offending line
 */
public record Diagnostic(String file, int line, int column, String message, String sourceLine) {
    private static final int CONTEXT_COLUMNS = 100;
    private static final int MAX_MESSAGE_LENGTH = 600;

    /** {@code file:line:column: error: message}, the line and a caret, with nothing that a terminal would obey. */
    public String render() {
        String text =
                message.length() > MAX_MESSAGE_LENGTH ? message.substring(0, MAX_MESSAGE_LENGTH) + "..." : message;
        if (line == 0) {
            return printable(file + ": error: " + text);
        }
        int[] characters = sourceLine.codePoints().toArray();
        int at = Math.min(column - 1, characters.length);
        int from = Math.max(0, at - CONTEXT_COLUMNS);
        int to = Math.min(characters.length, at + CONTEXT_COLUMNS);
        String before = printable(new String(characters, from, at - from));
        return printable(file + ":" + line + ":" + column + ": error: " + text)
                + "\n" + before + printable(new String(characters, at, to - at))
                + "\n" + before.replaceAll("[^\t]", " ") + "^";
    }

    private static String printable(String text) {
        return SourceText.guessLegacyBytes(text).replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}&&[^\t]]", "?");
    }
}

package io.jbinder.servicemanager.internal.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits text into statements and words, as Android's init does. Nothing is ever expanded.
 *
 * <p>A faulty statement is reported once and still given, so that the lines below it keep their section.
 */
final class Tokenizer {
    private static final char BYTE_ORDER_MARK = 0xfeff;
    private static final char UNDECODABLE = 0xfffd;

    private final Path file;
    private final String text;
    private final List<Line> lines = new ArrayList<>();
    private final List<String> words = new ArrayList<>();
    private final StringBuilder word = new StringBuilder();
    private final Findings findings;

    /** The first of the statement. */
    private @Nullable ConfigException fault;

    private boolean quotesSpanLines = true;
    private boolean inWord;
    private int position;
    private int line = 1;
    private int firstPosition;
    private int firstLine = 1;

    Tokenizer(Path file, String text, Findings findings) {
        this.findings = findings;
        this.file = file;
        this.text = text.endsWith("\n") ? text : text + "\n";
    }

    List<Line> lines() {
        while (position < text.length() && !findings.isFull()) {
            char c = text.charAt(position++);
            if (c == '\n') {
                endStatement();
            } else if (isBlank(c)) {
                endWord();
            } else if (c == '#' && !inWord) {
                position = text.indexOf('\n', position);
            } else if (c == '"') {
                readQuoted();
            } else if (c != '\\') {
                append(c);
            } else if (!continueLine()) {
                readEscape();
            }
        }
        return lines;
    }

    private void readQuoted() {
        if (quotesSpanLines && text.indexOf('"', position) < 0) {
            rereadLineByLine();
            return;
        }
        inWord = true;
        for (char c = text.charAt(position++); c != '"'; c = text.charAt(position++)) {
            if (c == '\n' && !quotesSpanLines) {
                fault("a quote is not closed");
                position--;
                return;
            } else if (c == '\n') {
                line++;
                word.append(c);
            } else if (c != '\\' || !continueLine()) {
                append(c);
            }
        }
    }

    /** A forgotten quote pairs with the next one, and so swallows the statements up to the file's last quote. */
    private void rereadLineByLine() {
        quotesSpanLines = false;
        position = firstPosition;
        line = firstLine;
        endWord();
        words.clear();
        fault = null;
    }

    private void readEscape() {
        char c = text.charAt(position++);
        int control = "nrt".indexOf(c);
        if (control < 0) {
            append(c);
        } else {
            inWord = true;
            word.append("\n\r\t".charAt(control));
        }
    }

    /** If the backslash just read ends its line, moves to the first character of the next. */
    private boolean continueLine() {
        int end = skipBlanks(position);
        if (text.charAt(end) != '\n') {
            return false;
        }
        if (end + 1 == text.length()) {
            fault("the last line ends in a backslash; is the file cut short?");
            position = end;
            return true;
        }
        line++;
        position = skipBlanks(end + 1);
        return true;
    }

    private int skipBlanks(int from) {
        int index = from;
        while (isBlank(text.charAt(index))) {
            index++;
        }
        return index;
    }

    private void append(char c) {
        if (c == UNDECODABLE) {
            fault("this is not valid UTF-8 or UTF-16; save the file as UTF-8");
        }
        if (Character.isISOControl(c) && c != '\t') {
            fault("the control character " + c + " is not allowed");
        }
        inWord = true;
        word.append(c);
    }

    private void endWord() {
        if (inWord) {
            words.add(word.toString());
            word.setLength(0);
            inWord = false;
        }
    }

    private void endStatement() {
        endWord();
        if (!words.isEmpty()) {
            lines.add(new Line(file, firstLine, List.copyOf(words)));
            words.clear();
        }
        if (fault != null) {
            findings.add(fault);
            fault = null;
        }
        firstPosition = position;
        firstLine = ++line;
    }

    private void fault(String cause) {
        if (fault == null) {
            fault = new Line(file, line, words).fault(cause);
        }
    }

    /** A byte-order mark counts, since files that are joined have one in the middle. */
    private static boolean isBlank(char c) {
        return c == '\t' || c == '\f' || c == BYTE_ORDER_MARK || Character.getType(c) == Character.SPACE_SEPARATOR;
    }
}

package io.jbinder.aidl.internal.syntax;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;

/** The errors of one run. */
public final class Diagnostics {
    /** What is not AIDL at all has an error in every line. */
    static final int MAX_ERRORS_PER_FILE = 1000;

    private final Set<Diagnostic> errors = new LinkedHashSet<>();
    private final Map<String, Integer> counts = new HashMap<>();
    private final Map<CharStream, List<String>> lines = new HashMap<>();
    private final Set<String> lostNames = new HashSet<>();

    public void error(ParserRuleContext at, String message) {
        error(at.getStart(), message);
    }

    public void error(TerminalNode at, String message) {
        error(at.getSymbol(), message);
    }

    public void error(Token at, String message) {
        error(at, 0, message);
    }

    void error(Token at, int columnsFurther, String message) {
        String file = at.getInputStream().getSourceName();
        int count = counts.merge(file, 1, Integer::sum);
        if (count > MAX_ERRORS_PER_FILE) {
            fileError(file, "more than " + MAX_ERRORS_PER_FILE + " errors; the rest are not shown");
            return;
        }
        List<String> text = lines.computeIfAbsent(
                at.getInputStream(), stream -> List.of(stream.toString().split("\n", -1)));
        int column = at.getCharPositionInLine() + columnsFurther + 1;
        errors.add(new Diagnostic(file, at.getLine(), column, message, text.get(at.getLine() - 1)));
    }

    public void fileError(String file, String message) {
        errors.add(new Diagnostic(file, 0, 0, message, ""));
    }

    /** Notes a name in text that did not parse: it may have been declared there. */
    public void lose(String name) {
        lostNames.add(name);
    }

    /** Reports a name that nothing declares, unless an earlier error is the likely cause. */
    public void unknown(AidlParser.NameContext name, String message) {
        if (name.NAME().stream().noneMatch(part -> lostNames.contains(part.getText()))) {
            error(name, message);
        }
    }

    public boolean isCleanFile(String file) {
        return !counts.containsKey(file);
    }

    /** By file, and within a file from top to bottom. */
    public List<Diagnostic> sorted() {
        return errors.stream()
                .sorted(Comparator.comparing(Diagnostic::file)
                        .thenComparingInt(Diagnostic::line)
                        .thenComparingInt(Diagnostic::column))
                .toList();
    }
}

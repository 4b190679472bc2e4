package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Mode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The titles of a text table, which cut the lines below them into rows. Cells may be blank or hold spaces, so a line
 * is read outwards from its mode.
 */
final class TextHeader {
    private static final Pattern START = Pattern.compile("(?<![A-Za-z])Benchmark(?=\\s)");
    /** Old versions have "Score error" after "Score", where new ones have "Error". */
    private static final Pattern TITLE = Pattern.compile("(?i)(?<=(?:score|mean)\\s{1,99})(?:score|mean) error|\\S+");

    private static final Pattern WORD = Pattern.compile("\\S+");
    /** A number with spaces for thousands separators. A wider gap or a sign sets it off from the number before. */
    private static final Pattern SPACED =
            Pattern.compile("(?<=\\d(?:\\s{2,99}|\\t)|\u00b1\\s{0,99})[1-9]\\d{0,2}(?: \\d{3}){1,9}(?!\\d)");
    /** Whatever became of the plus-minus sign between two numbers. */
    private static final Pattern PLUS_MINUS =
            Pattern.compile("(?<=\\d)\\s*+(?![eE][-+]?\\d|['\u2019]\\d{3}|\u207b)[^\\d\\s.,]{1,8}?\\s*+(?=\\d|NaN)");

    private static final Pattern FIGURE_START = Pattern.compile("\\s++(?:\\d|NaN|\\S{1,3} ?[01]).*");

    private final Path file;
    private final List<String> prefix;
    private final List<MatchResult> titles;
    private final int mode;

    private TextHeader(Path file, String prefix, List<MatchResult> titles, int mode) {
        this.file = file;
        this.prefix = words(prefix);
        this.titles = titles;
        this.mode = mode;
    }

    /** Empty if this line is no header. Whatever stands before its first title is a build tool's prefix. */
    static Optional<TextHeader> of(Path file, String line) {
        Matcher start = START.matcher(line);
        int from = -1;
        while (start.find()) {
            from = start.start();
        }
        if (from < 0) {
            return Optional.empty();
        }
        List<MatchResult> titles =
                TITLE.matcher(line).region(from, line.length()).results().toList();
        int mode = indexOf(Column.MODE, titles);
        return mode < 0 || indexOf(Column.SCORE, titles) < 0 || indexOf(Column.UNIT, titles) < 0
                ? Optional.empty()
                : Optional.of(new TextHeader(file, line.substring(0, from), titles, mode));
    }

    /** Empty if the line is not meant as a row. */
    Optional<Row> row(String line, long number) {
        List<MatchResult> words = WORD.matcher(line).results().toList();
        int name = 0;
        while (name < Math.min(prefix.size(), words.size())
                && isPrefix(words.get(name).group(), name)) {
            name++;
        }
        for (int i = words.size() - 1; i > name; i--) {
            MatchResult word = words.get(i);
            if (Mode.named(word.group()).isPresent() && isRow(words.get(name), line.substring(word.end()))) {
                String place = file + ": line " + number;
                List<String> cells = new ArrayList<>(
                        List.of(withoutGluedPrefix(words.get(name).group())));
                cells.addAll(beforeMode(line, words.get(name).end(), word, place));
                cells.add(word.group());
                cells.addAll(afterMode(line.substring(word.end()), place));
                cells.replaceAll(cell -> cell.equals("N/A") ? "" : cell);
                return Optional.of(new Row(file, number, texts(titles), cells));
            }
        }
        return Optional.empty();
    }

    /** A row that was cut off after its mode is still a row, and is refused as one. */
    private static boolean isRow(MatchResult name, String rest) {
        return FIGURE_START.matcher(rest).matches() || name.group().matches(".*\\w\\.\\w.*");
    }

    /** Times and counters in a prefix change from line to line, and so may the level of a log. */
    private boolean isPrefix(String word, int index) {
        String expected = prefix.get(index);
        return word.replaceAll("\\d+", "0").equals(expected.replaceAll("\\d+", "0"))
                || (word.endsWith("]") && expected.endsWith("]"));
    }

    private String withoutGluedPrefix(String name) {
        String last = prefix.isEmpty() ? "" : prefix.get(prefix.size() - 1);
        boolean glued = name.startsWith(last) && !last.matches(".*\\w");
        return glued ? name.substring(last.length()) : name;
    }

    private List<String> beforeMode(String line, int from, MatchResult modeWord, String place) {
        int count = mode - 1;
        String text = line.substring(from, modeWord.start()).strip();
        for (String gap : List.of("\\s{2,}|\\t", "\\s+")) {
            List<String> cells = text.isEmpty() ? List.of() : List.of(text.split(gap, -1));
            if (cells.size() == count) {
                return cells;
            }
            // JMH's columns end where their titles do, which also finds blank cells.
            List<String> aligned =
                    byPosition(line, from, modeWord.end() - titles.get(mode).end());
            if (aligned.size() == count && words(String.join(" ", aligned)).equals(words(text))) {
                return aligned;
            }
        }
        throw new BadInputException(place + ": '" + text + "' does not fit the " + count + " columns before Mode");
    }

    private List<String> byPosition(String line, int from, int shift) {
        List<String> cells = new ArrayList<>();
        int start = from;
        for (MatchResult title : titles.subList(1, mode)) {
            int end = title.end() + shift;
            if (end < start || end > line.length()) {
                break;
            }
            cells.add(line.substring(start, end).strip());
            start = end;
        }
        return cells;
    }

    private List<String> afterMode(String text, String place) {
        String plain = SPACED.matcher(Magnitude.asCells(text))
                .replaceAll(number -> number.group().replace(" ", ""));
        List<MatchResult> columns = titles.subList(mode + 1, titles.size());
        boolean unitIsLast = indexOf(Column.UNIT, columns) == columns.size() - 1;
        Matcher sign = PLUS_MINUS.matcher(plain);
        boolean hasSign = sign.find() && (unitIsLast || !sign.group().contains("op"));
        List<String> cells = new ArrayList<>(words(hasSign ? sign.replaceFirst(" ") : plain));
        if (unitIsLast) {
            // People write remarks behind the unit.
            IntStream.range(0, cells.size())
                    .filter(i ->
                            cells.get(i).matches("\\D+/\\D+") && !cells.get(i).equals("N/A"))
                    .findFirst()
                    .ifPresent(unit -> cells.subList(unit + 1, cells.size()).clear());
        }
        // Under titles that are not JMH's, nothing says which cells are the blank ones.
        if (texts(columns).stream().allMatch(title -> Column.titled(title).isPresent())) {
            addBlanks(cells, columns, hasSign);
        }
        if (cells.size() != columns.size()) {
            throw new BadInputException(place + ": truncated or damaged: '" + text.strip()
                    + "' does not fit the columns " + String.join(", ", texts(columns)));
        }
        return cells;
    }

    /** JMH leaves the error blank below three samples, and the count too for a single one. */
    private static void addBlanks(List<String> cells, List<MatchResult> columns, boolean hasError) {
        Stream.of(Column.ERROR, Column.SAMPLES)
                .filter(column -> column != Column.ERROR || !hasError)
                .map(column -> indexOf(column, columns))
                .filter(index -> index >= 0)
                .limit(Math.max(0, columns.size() - cells.size()))
                .sorted()
                .forEachOrdered(index -> cells.add(Math.min(index, cells.size()), ""));
    }

    private static int indexOf(Column column, List<MatchResult> titles) {
        return IntStream.range(0, titles.size())
                .filter(i -> column.hasTitle(titles.get(i).group()))
                .findFirst()
                .orElse(-1);
    }

    private static List<String> words(String text) {
        return texts(WORD.matcher(text).results().toList());
    }

    private static List<String> texts(List<MatchResult> matches) {
        return matches.stream().map(MatchResult::group).toList();
    }
}

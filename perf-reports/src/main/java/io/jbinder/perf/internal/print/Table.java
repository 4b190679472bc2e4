package io.jbinder.perf.internal.print;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows of untrusted text, laid out for the terminal or as Markdown. Columns that stay empty are left out. */
public final class Table {
    /** One very long parameter must not push every other row off the screen. */
    private static final int MAX_PADDED_WIDTH = 72;

    private final List<String> titles;
    private final Set<String> figures;
    private final List<List<String>> rows = new ArrayList<>();

    /** The columns named in {@code figures} are aligned to the right. */
    public Table(List<String> titles, Set<String> figures) {
        this.titles = titles;
        this.figures = figures;
    }

    public void add(String... cells) {
        rows.add(List.of(cells));
    }

    boolean isEmpty() {
        return rows.isEmpty();
    }

    public String terminal() {
        List<List<String>> lines = lines(Escape::terminal);
        List<String> header = lines.get(0);
        int[] widths = IntStream.range(0, header.size())
                .map(column -> lines.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElse(0))
                .map(width -> Math.min(width, MAX_PADDED_WIDTH))
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> line : lines) {
            StringJoiner cells = new StringJoiner("  ");
            for (int column = 0; column < widths.length; column++) {
                String cell = line.get(column);
                String padding = " ".repeat(Math.max(0, widths[column] - cell.length()));
                cells.add(figures.contains(header.get(column)) ? padding + cell : cell + padding);
            }
            text.append(cells.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }

    public String markdown() {
        List<List<String>> lines = new ArrayList<>(lines(Escape::markdown));
        lines.add(
                1,
                lines.get(0).stream()
                        .map(title -> figures.contains(title) ? "--:" : "---")
                        .toList());
        return lines.stream()
                .map(line -> "| " + String.join(" | ", line) + " |\n")
                .collect(Collectors.joining());
    }

    private List<List<String>> lines(UnaryOperator<String> escape) {
        List<Integer> used = IntStream.range(0, titles.size())
                .filter(column -> rows.isEmpty()
                        || rows.stream().anyMatch(row -> !row.get(column).isEmpty()))
                .boxed()
                .toList();
        return Stream.concat(Stream.of(titles), rows.stream())
                .map(row -> used.stream().map(row::get).map(escape).toList())
                .toList();
    }
}

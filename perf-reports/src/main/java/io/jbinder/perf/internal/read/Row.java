package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.Mode;
import io.jbinder.perf.internal.run.Unit;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** One line of a CSV file or a text table, with its cells found by their titles. */
final class Row {
    private final String place;
    private final Map<Column, String> cells = new EnumMap<>(Column.class);
    private final Map<String, String> params = new HashMap<>();
    private final StringJoiner others = new StringJoiner(", ");

    Row(Path file, long line, List<String> titles, List<String> values) {
        place = file + ": line " + line;
        for (int i = 0; i < titles.size(); i++) {
            String title = titles.get(i);
            String value = values.get(i);
            Optional<Column> column = Column.titled(title);
            Optional<String> param = Column.param(title);
            if (column.isPresent()) {
                if (cells.put(column.get(), value) != null) {
                    throw bad("two columns hold the " + column.get().title());
                }
            } else if (param.isPresent()) {
                params.put(param.get(), value);
            } else if (!title.isEmpty()) {
                others.add(title + " " + value);
            }
        }
    }

    BenchmarkId id(Notation notation) {
        String mode = cell(Column.MODE);
        String name = cell(Column.BENCHMARK).split(":", 2)[0];
        if (name.isEmpty()) {
            throw bad("the benchmark has no name");
        }
        return new BenchmarkId(
                name,
                Mode.named(mode).orElseThrow(() -> bad("'" + mode + "' is no JMH mode")),
                count(Column.THREADS, notation, BenchmarkId.UNKNOWN_THREADS),
                params);
    }

    /** Present if the row holds a secondary metric. */
    Optional<String> label() {
        return Stream.of(cell(Column.BENCHMARK).split(":", 2)).skip(1).findFirst();
    }

    /** {@code rounding} is how far printing may have moved the score. */
    Metric metric(Notation notation, double rounding) {
        String unit = cell(Column.UNIT);
        if (unit.isEmpty() || Character.isDigit(unit.charAt(0))) {
            throw bad("the unit is '" + unit + "': the line is truncated, or a comma in a number lacks its quotes");
        }
        int samples = samples(notation);
        return Magnitude.metric(cell(Column.SCORE), Unit.of(unit), samples, rounding)
                .orElseGet(() -> Metrics.ofSummary(
                        Unit.of(unit),
                        number(Column.SCORE, notation),
                        has(Column.ERROR) ? number(Column.ERROR, notation) : Double.NaN,
                        samples,
                        rounding));
    }

    int samples(Notation notation) {
        return count(Column.SAMPLES, notation, 1);
    }

    /** The cells that show how the file writes its numbers. */
    Stream<String> figures() {
        return Stream.of(Column.SCORE, Column.ERROR)
                .filter(this::has)
                .map(this::cell)
                .filter(cell -> !Magnitude.isCell(cell));
    }

    /** What the columns that are not JMH's say, such as the name of a machine. */
    String remarks() {
        return others.toString();
    }

    BadInputException bad(String problem) {
        return new BadInputException(place + ": " + problem);
    }

    private int count(Column column, Notation notation, int otherwise) {
        if (!has(column)) {
            return otherwise;
        }
        // A count has no fraction, so its 1,500 is not in doubt.
        boolean grouped = cell(column).matches("[1-9]\\d{0,2}[.,](?!000)\\d{3}");
        double count = grouped ? Integer.parseInt(cell(column).replaceAll("[.,]", "")) : number(column, notation);
        if (count < 0 || count != Math.rint(count)) {
            throw bad(column.title() + " is '" + cell(column) + "', which is not a whole number");
        }
        return (int) count;
    }

    private double number(Column column, Notation notation) {
        try {
            return notation.read(cell(column));
        } catch (NumberFormatException e) {
            throw bad(column.title() + " is '" + cell(column) + "', which " + e.getMessage());
        }
    }

    private boolean has(Column column) {
        return !cells.getOrDefault(column, "").isEmpty();
    }

    private String cell(Column column) {
        String cell = cells.get(column);
        if (cell == null) {
            throw bad("there is no column " + column.title());
        }
        return cell;
    }
}

package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads what JMH writes for {@code -rf csv} and {@code -rf scsv}, also after a trip through a spreadsheet. */
final class JmhCsv {
    /** A line with cells titled Benchmark and Mode, in any order. The group is the delimiter. */
    private static final Pattern HEADER = Pattern.compile("(?im)^(?! *+\\|)(?=.*\\bBenchmark\\b)"
            + "(?=.*?(?:^|[,;\\t|])[ \"]*+Mode[ \"]*+(?:[,;\\t|]|$))"
            + ".*?\\b(?:Benchmark|Mode)[ \"]*+([,;\\t|])");
    /** JMH prints six decimals, so a score of 0.000002 s is far less certain than its error of 0.000000 says. */
    private static final double ROUNDING = 0.5e-6;

    private JmhCsv() {}

    /** Empty if the text has no JMH header. */
    static Optional<List<Reading>> read(Path file, String text) {
        Matcher header = HEADER.matcher(text);
        if (!header.find()) {
            return Optional.empty();
        }
        String table = text.substring(header.start());
        String delimiter = header.group(1);
        if (delimiter.matches("[\t|]") && table.lines().limit(1).anyMatch(line -> line.contains("Units"))) {
            // JMH's text table, with tabs for its spaces or as Markdown.
            return Optional.empty();
        }
        long linesAbove = text.substring(0, header.start()).lines().count();
        List<Row> rows = rows(file, table, delimiter, linesAbove);
        List<String> figures = rows.stream().flatMap(Row::figures).toList();
        // Where commas do not part the cells, a point is as likely to group thousands.
        boolean points = delimiter.equals(",") && figures.stream().noneMatch(it -> it.contains(","));
        Notation notation = new Notation(figures, points ? Optional.of(".") : Optional.empty());
        return Optional.of(readings(Rows.read(rows, notation, ROUNDING)));
    }

    /** Nothing in CSV says that a repeated benchmark is a further fork, and not another machine's. */
    private static List<Reading> readings(List<Rows.Entry> entries) {
        Set<Result> seen = new HashSet<>();
        Map<BenchmarkId, Integer> appearances = new HashMap<>();
        List<Reading> readings = new ArrayList<>();
        for (Rows.Entry entry : entries) {
            if (seen.add(entry.result())) {
                int appearance = appearances.merge(entry.result().id(), 1, Integer::sum);
                readings.add(new Reading(entry.result(), entry.row().remarks() + " row " + appearance));
            }
        }
        return readings;
    }

    private static List<Row> rows(Path file, String table, String delimiter, long linesAbove) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .setTrim(true)
                .get();
        List<Row> rows = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(table, format)) {
            List<String> header = List.of();
            for (CSVRecord record : parser) {
                List<String> cells = record.toList();
                long line = linesAbove + parser.getCurrentLineNumber();
                // Files that were joined with cat repeat the header, each with its own parameters.
                if (header.isEmpty() || isHeader(cells)) {
                    header = cells;
                } else if (!cells.stream().allMatch(String::isEmpty)) {
                    checkWidth(file + ": line " + line, cells, header.size());
                    rows.add(new Row(file, line, header, cells));
                }
            }
            return rows;
        } catch (IOException | UncheckedIOException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new BadInputException(file + ": truncated or damaged CSV: " + cause.getMessage(), e);
        }
    }

    private static boolean isHeader(List<String> cells) {
        return cells.stream().anyMatch(Column.MODE::hasTitle) && cells.stream().anyMatch(Column.SCORE::hasTitle);
    }

    private static void checkWidth(String place, List<String> cells, int columns) {
        if (cells.size() < columns) {
            throw new BadInputException(place + ": truncated: it has " + cells.size() + " of " + columns + " columns");
        }
        if (!cells.subList(columns, cells.size()).stream().allMatch(String::isEmpty)) {
            throw new BadInputException(
                    place + ": more columns than the header has; a decimal comma needs quotes around its number");
        }
    }
}

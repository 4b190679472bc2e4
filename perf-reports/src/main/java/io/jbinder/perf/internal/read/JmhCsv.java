package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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
        if (header.group(1).equals("\t") && table.lines().limit(1).anyMatch(line -> line.contains("Units"))) {
            // JMH's text table, with tabs for its spaces.
            return Optional.empty();
        }
        long linesAbove = text.substring(0, header.start()).lines().count();
        List<Row> rows = rows(file, table, header.group(1), linesAbove);
        // Where semicolons part the cells, a point is as likely to group thousands.
        Optional<String> usualMark = header.group(1).equals(";") ? Optional.empty() : Optional.of(".");
        List<String> figures = rows.stream().flatMap(Row::figures).toList();
        boolean commas = figures.stream().anyMatch(it -> it.contains(","));
        Notation notation = new Notation(figures, usualMark.filter(point -> !commas));
        return Optional.of(Rows.read(rows, notation, ROUNDING).stream()
                .map(entry -> new Reading(entry.result(), entry.row().remarks()))
                .toList());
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

package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Mode;
import io.jbinder.perf.internal.run.Numbers;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Unit;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads what JMH writes for {@code -rf csv} and {@code -rf scsv}, also after a trip through a spreadsheet. */
final class JmhCsv {
    private static final Pattern HEADER =
            Pattern.compile("(?im)^[,;\\t ]*+\"? *+Benchmark *+\"? *+([,;\\t|]) *+\"? *+Mode\\b");
    private static final String PARAM = "param:";
    /** JMH prints six decimals, so a score of 0.000002 s is far less certain than its error of 0.000000 says. */
    private static final double ROUNDING = 0.5e-6;

    private final Path file;
    private final List<String> header;
    private final List<Result> results = new ArrayList<>();
    private final Map<BenchmarkId, Map<String, Metric>> latest = new HashMap<>();
    private long line;

    private JmhCsv(Path file, List<String> header) {
        this.file = file;
        this.header = header;
    }

    /** Empty if the text has no JMH header. */
    static Optional<List<Result>> read(Path file, String text) {
        Matcher header = HEADER.matcher(text);
        if (!header.find()) {
            return Optional.empty();
        }
        long linesAbove = text.substring(0, header.start()).lines().count();
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(header.group(1))
                .setIgnoreSurroundingSpaces(true)
                .setTrim(true)
                .get();
        try (CSVParser parser = CSVParser.parse(text.substring(header.start()), format)) {
            var rows = parser.iterator();
            JmhCsv csv = new JmhCsv(file, rows.next().toList());
            while (rows.hasNext()) {
                CSVRecord row = rows.next();
                csv.line = linesAbove + parser.getCurrentLineNumber();
                csv.add(row.toList());
            }
            return Optional.of(csv.results);
        } catch (IOException | UncheckedIOException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new BadInputException(file + ": truncated or damaged CSV: " + cause.getMessage(), e);
        }
    }

    private void add(List<String> row) {
        // Files that were joined with cat repeat the header.
        if (row.stream().allMatch(String::isEmpty) || row.equals(header)) {
            return;
        }
        if (row.size() < header.size()) {
            throw bad("truncated: it has " + row.size() + " of " + header.size() + " columns");
        }
        if (!row.subList(header.size(), row.size()).stream().allMatch(String::isEmpty)) {
            throw bad("more columns than the header has; a decimal comma needs quotes around its number");
        }
        String[] nameAndLabel = cell(row, "Benchmark").split(":", 2);
        BenchmarkId id = new BenchmarkId(nameAndLabel[0], mode(row), (int) number(row, "Threads"), params(row));
        if (nameAndLabel.length == 1) {
            Map<String, Metric> metrics = new LinkedHashMap<>(Map.of(MetricNames.SCORE, metric(row)));
            latest.put(id, metrics);
            results.add(new Result(id, 0, metrics));
            return;
        }
        Map<String, Metric> metrics = latest.get(id);
        if (metrics == null) {
            throw bad("a secondary metric comes before its benchmark, " + id.name());
        }
        MetricNames.of(nameAndLabel[1], id.method()).ifPresent(name -> metrics.put(name, metric(row)));
    }

    private Metric metric(List<String> row) {
        // Early versions called the score "Mean".
        String score = column("Mean") < 0 ? "Score" : "Mean";
        String error = score + " Error";
        return Metrics.ofSummary(
                Unit.of(cell(row, "Unit")),
                number(row, score),
                cell(row, error).isEmpty() ? Double.NaN : number(row, error),
                (int) number(row, "Samples"),
                ROUNDING);
    }

    private Mode mode(List<String> row) {
        String mode = cell(row, "Mode");
        return Mode.named(mode).orElseThrow(() -> bad("'" + mode + "' is no JMH mode"));
    }

    private Map<String, String> params(List<String> row) {
        Map<String, String> params = new HashMap<>();
        for (int i = 0; i < header.size(); i++) {
            if (header.get(i).regionMatches(true, 0, PARAM, 0, PARAM.length())) {
                params.put(header.get(i).substring(PARAM.length()).strip(), row.get(i));
            }
        }
        return params;
    }

    private double number(List<String> row, String name) {
        String cell = cell(row, name);
        return Numbers.parse(cell).orElseThrow(() -> bad(name + " is '" + cell + "', which is not a plain number"));
    }

    private String cell(List<String> row, String name) {
        int column = column(name);
        if (column < 0) {
            throw new BadInputException(file + ": the CSV has no column " + name);
        }
        return row.get(column);
    }

    /** The error's title ends in "(99.9%)" or "(99,9%)". */
    private int column(String name) {
        for (int i = 0; i < header.size(); i++) {
            String title = header.get(i);
            if (title.equalsIgnoreCase(name) || title.regionMatches(true, 0, name + " (", 0, name.length() + 2)) {
                return i;
            }
        }
        return -1;
    }

    private BadInputException bad(String problem) {
        return new BadInputException(file + ": line " + line + ": " + problem);
    }
}

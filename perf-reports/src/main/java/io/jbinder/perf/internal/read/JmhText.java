package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.RunInfo;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads JMH's text tables: alone, as {@code -rf text} writes one, or anywhere in a console log. */
final class JmhText {
    /** A terminal's colours and cursor moves, also where an editor has dropped or replaced the escape character. */
    private static final Pattern COLOUR =
            Pattern.compile("[\u001b\u241b\u2190\ufffd]\\[[\\d;?]*+[A-Za-z]|\\[\\d[\\d;]*+m(?!\\])");
    /** How kotlinx-benchmark announces the table of each target. */
    private static final Pattern TARGET = Pattern.compile("(?<!\\S)(\\w++) summary:\\s*$");
    /** A line of a table in Markdown starts with a bar, or has one on each side of its mode. */
    private static final Pattern MARKDOWN =
            Pattern.compile("^\\s*+\\||\\|[\\s*`]*+(?:Mode|thrpt|avgt|sample|ss)[\\s*`]*+\\|");
    /** The marks of bold text and code. */
    private static final Pattern MARKUP = Pattern.compile("\\*\\*|`");
    /** JMH prints three decimals. */
    private static final double ROUNDING = 0.5e-3;
    /** A longer line is no part of a table, but something that a benchmark or a build has printed. */
    private static final int MAX_LINE = 10_000;

    private record Table(TextHeader header, List<Row> rows, ConsoleLog log, String target) {}

    private final Path file;
    private final List<Table> tables = new ArrayList<>();
    private ConsoleLog log = new ConsoleLog();
    private @Nullable Table open;
    private String target = "";

    JmhText(Path file, String text) {
        this.file = file;
        Iterator<String> lines = text.lines().iterator();
        for (long number = 1; lines.hasNext(); number++) {
            String line = lines.next();
            if (line.length() <= MAX_LINE) {
                add(COLOUR.matcher(line).replaceAll("").replace('\u00a0', ' '), number);
            }
        }
    }

    /** Whether the text has a table, or at least the start of a run. */
    boolean isJmh() {
        return !tables.isEmpty() || log.hasBenchmarks();
    }

    RunInfo info() {
        return tables.stream().map(table -> table.log().info()).reduce(RunInfo.UNKNOWN, RunInfo::orElse);
    }

    List<Reading> readings() {
        if (open == null && log.hasBenchmarks()) {
            throw new BadInputException(file + ": truncated: the log ends before JMH's table of results");
        }
        List<Reading> readings = new ArrayList<>();
        Set<Object> seen = new HashSet<>();
        Map<Object, Integer> appearances = new HashMap<>();
        for (Table table : tables) {
            Notation notation = notation(table.rows());
            for (Rows.Entry entry : Rows.read(table.rows(), notation, ROUNDING)) {
                Result result = entry.result();
                // Build tools print a table twice.
                if (seen.add(List.of(result, table.target(), table.log()))) {
                    // Without its log, nothing says that a repeated benchmark is a further fork and not "after".
                    int appearance = appearances.merge(List.of(result.id(), table.target()), 1, Integer::sum);
                    Reading reading = table.log()
                            .complete(result, entry.row().samples(notation))
                            .orElse(new Reading(result, "table " + appearance));
                    readings.add(new Reading(reading.result(), reading.setup(), table.target()));
                }
            }
        }
        return readings;
    }

    private void add(String line, long number) {
        String plain = MARKDOWN.matcher(line).find()
                ? MARKUP.matcher(line).replaceAll("").replace("|", "  ")
                : line;
        Optional<TextHeader> header = TextHeader.of(file, plain);
        Matcher summary = TARGET.matcher(line);
        if (header.isPresent()) {
            open = new Table(header.get(), new ArrayList<>(), log, target);
            tables.add(open);
            target = "";
        } else if (summary.find()) {
            target = summary.group(1);
        } else if (ConsoleLog.isHeading(line)) {
            if (open != null) {
                open = null;
                log = new ConsoleLog();
            }
            log.add(line);
        } else if (open != null) {
            open.header().row(plain, number).ifPresent(open.rows()::add);
        } else {
            log.add(line);
        }
    }

    /** JMH gives every figure three decimals, in the mark of its locale. A table that differs has been edited. */
    private static Notation notation(List<Row> rows) {
        List<String> figures = rows.stream().flatMap(Row::figures).toList();
        Optional<String> jmhsMark = Stream.of(".", ",")
                .filter(mark -> figures.stream().allMatch(it -> it.matches("\\d+[" + mark + "]\\d{3}|0|NaN")))
                .findFirst();
        return new Notation(figures, jmhsMark);
    }
}

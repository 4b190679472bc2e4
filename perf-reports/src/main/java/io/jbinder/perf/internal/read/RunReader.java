package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.history.History;
import io.jbinder.perf.internal.history.RunFormat;
import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.RunInfo;
import io.jbinder.perf.internal.run.Series;
import io.jbinder.perf.internal.run.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads one run from run directories, JMH's files or a history's file. A repeated benchmark adds forks. */
public final class RunReader {
    private static final Set<String> COMPANIONS = Set.of(RunInfo.FILE, Pair.FILE, Series.FILE);
    private static final Pattern RESULT_FILE = Pattern.compile("(?is).*\\.(json|s?csv)");

    private final Map<BenchmarkId, Result> results = new LinkedHashMap<>();
    private final Set<Pair> pairs = new LinkedHashSet<>();
    private final Set<Path> seen = new HashSet<>();
    private RunInfo info = RunInfo.UNKNOWN;
    private Series series = Series.NONE;

    private RunReader() {}

    public static Run read(Path source) {
        return read(List.of(source));
    }

    public static Run read(List<Path> sources) {
        RunReader reader = new RunReader();
        sources.forEach(reader::add);
        if (reader.results.isEmpty() && reader.series.isEmpty()) {
            throw new BadInputException(sources.get(0) + ": holds no benchmark results");
        }
        return new Run(reader.info, reader.results, List.copyOf(reader.pairs), reader.series);
    }

    /** Whether a run directory's file of this name describes the run, and holds no results. */
    public static boolean isCompanionName(String name) {
        return COMPANIONS.contains(name);
    }

    private void add(Path source) {
        if (!Files.isDirectory(source)) {
            Stream.of(RunInfo.FILE, Pair.FILE, Series.FILE)
                    .map(source::resolveSibling)
                    .filter(RunReader::isCompanion)
                    .forEach(this::addFile);
            addFile(source);
        } else if (History.isHistory(source)) {
            throw new BadInputException(source + ": a history, where one run is expected");
        } else {
            TextFiles.list(source).stream()
                    .filter(file -> RESULT_FILE.matcher(TextFiles.name(file)).matches())
                    .sorted(Comparator.comparing(file -> !isCompanionName(TextFiles.name(file))))
                    .forEach(this::addFile);
        }
    }

    /** Somebody else's file may have the name of one of ours. */
    private static boolean isCompanion(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        String text = TextFiles.read(file);
        return text.stripLeading().startsWith("{") && text.contains("\"format\"");
    }

    private void addFile(Path file) {
        if (!seen.add(file.toAbsolutePath().normalize())) {
            return;
        }
        String text = TextFiles.read(file);
        String start = text.stripLeading();
        if (start.isEmpty()) {
            throw new BadInputException(file + ": the file is empty; JMH leaves it so when a run does not finish");
        }
        if (start.startsWith("[") || start.startsWith("{")) {
            addJson(file, Json.parse(file, text));
        } else {
            JmhCsv.read(file, text)
                    .orElseThrow(() -> new BadInputException(
                            file + ": neither JMH's JSON nor its CSV; run JMH with -rf json -rff FILE"))
                    .forEach(this::addResult);
        }
    }

    private void addJson(Path file, Json json) {
        if (json.isList()) {
            for (Json entry : json.list()) {
                addResult(JmhJson.result(entry));
                info = info.orElse(JmhJson.info(entry));
            }
            return;
        }
        if (!json.get("format").isPresent()) {
            throw new BadInputException(file + ": not JMH's JSON, which is a list of benchmarks");
        }
        json.checkVersion();
        switch (TextFiles.name(file)) {
            case RunInfo.FILE -> info = info.orElse(RunInfo.from(json));
            case Pair.FILE -> pairs.addAll(Pair.listFrom(json));
            case Series.FILE -> series = Series.from(json);
            default -> {
                Run run = RunFormat.from(json);
                info = info.orElse(run.info());
                pairs.addAll(run.pairs());
                series = run.series();
                run.results().values().forEach(this::addResult);
            }
        }
    }

    private void addResult(Result result) {
        results.merge(result.id(), result, Result::followedBy);
    }
}

package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.history.History;
import io.jbinder.perf.internal.history.RunFormat;
import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Machine;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.RunInfo;
import io.jbinder.perf.internal.run.Series;
import io.jbinder.perf.internal.run.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one run from run directories, JMH's files or a history's file. */
public final class RunReader {
    private static final Set<String> COMPANIONS = Set.of(RunInfo.FILE, Pair.FILE, Series.FILE);
    private static final Pattern RESULT_FILE = Pattern.compile("(?is).*\\.(json|s?csv)");
    private static final Pattern TEXT_FILE = Pattern.compile("(?is).*\\.(txt|text|log|out)");
    private static final Pattern JSON_START = Pattern.compile("\\s*+(\\{|\\[\\s*+(\\{|\\]\\s*+$))");

    private final Repeats repeats = new Repeats();
    private final Set<Pair> pairs = new LinkedHashSet<>();
    private final Set<Path> seen = new HashSet<>();
    private final Map<Path, @Nullable Machine> machineByFolder = new HashMap<>();
    private RunInfo info = RunInfo.UNKNOWN;
    private Series series = Series.NONE;

    private RunReader() {}

    public static Run read(Path source) {
        return read(List.of(source));
    }

    public static Run read(List<Path> sources) {
        RunReader reader = new RunReader();
        sources.forEach(reader::add);
        Map<BenchmarkId, Result> results = reader.repeats.results();
        if (results.isEmpty() && reader.series.isEmpty()) {
            throw new BadInputException(sources.get(0) + ": holds no benchmark results");
        }
        return new Run(reader.info, results, List.copyOf(reader.pairs), reader.series);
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
            addFolder(TextFiles.list(source));
        }
    }

    /** Beside JSON or CSV, a log is most likely that of the same run, so it counts only where there are none. */
    private void addFolder(List<Path> files) {
        List<Path> chosen = files.stream()
                .filter(file -> RESULT_FILE.matcher(TextFiles.name(file)).matches())
                .sorted(Comparator.comparing(file -> !isCompanionName(TextFiles.name(file))))
                .toList();
        chosen.forEach(this::addFile);
        if (chosen.stream().allMatch(file -> isCompanionName(TextFiles.name(file)) && isCompanion(file))) {
            files.stream()
                    .filter(file -> TEXT_FILE.matcher(TextFiles.name(file)).matches())
                    .filter(file -> new JmhText(file, TextFiles.read(file)).isJmh())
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
        if (JSON_START.matcher(text).lookingAt()) {
            addJson(file, Json.parse(file, text));
            return;
        }
        Optional<List<Reading>> csv = JmhCsv.read(file, text);
        if (csv.isPresent()) {
            csv.get().forEach(reading -> add(file, reading));
            return;
        }
        JmhText log = new JmhText(file, text);
        if (log.isJmh()) {
            log.readings().forEach(reading -> add(file, reading));
            info = info.orElse(log.info());
        } else if (start.startsWith("[") && !start.matches("(?s)\\[[A-Za-z].*")) {
            addJson(file, Json.parse(file, text));
        } else {
            throw new BadInputException(file + ": neither JMH's JSON nor its CSV, and it has no table with the columns"
                    + " Benchmark, Mode, Score and Units; run JMH with -rf json -rff FILE");
        }
    }

    private void addJson(Path file, Json json) {
        if (json.isList()) {
            for (Json entry : json.list()) {
                add(file, new Reading(JmhJson.result(entry), JmhJson.setup(entry)));
                info = info.orElse(JmhJson.info(entry));
            }
            return;
        }
        if (!json.get("format").isPresent()) {
            throw new BadInputException(file + ": not JMH's JSON, which is a list of benchmarks");
        }
        json.checkVersion();
        switch (TextFiles.name(file)) {
            case RunInfo.FILE -> addInfo(file, RunInfo.from(json));
            case Pair.FILE -> pairs.addAll(Pair.listFrom(json));
            case Series.FILE -> series = Series.from(json);
            default -> {
                Run run = RunFormat.from(json);
                info = info.orElse(run.info());
                pairs.addAll(run.pairs());
                series = run.series();
                for (Result result : run.results().values()) {
                    repeats.add(
                            file,
                            new Reading(result, String.valueOf(run.info().jdk())),
                            run.info().machine());
                }
            }
        }
    }

    private void addInfo(Path file, RunInfo ofFolder) {
        info = info.orElse(ofFolder);
        machineByFolder.put(folderOf(file), ofFolder.machine());
    }

    private void add(Path file, Reading reading) {
        repeats.add(file, reading, machineByFolder.get(folderOf(file)));
    }

    private static Path folderOf(Path file) {
        return file.toAbsolutePath().resolve("..").normalize();
    }
}

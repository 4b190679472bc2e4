package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Machine;
import io.jbinder.perf.internal.run.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides what it means that a benchmark appears several times in one run. Rounds of one setup are its forks. Results
 * of other machines or targets would hide a change as forks, so each becomes a benchmark of its own. JMH's files do not
 * name their machine, so their own names have a say.
 */
final class Repeats {
    private static final String ROUND = "round|run|fork|rep|repeat|try|trial|attempt";
    /** A name that leaves no doubt, as run-2 does and results-2 does not. The second form is that of our own files. */
    private static final Pattern CALLED_ROUND = Pattern.compile("(?i)(?<![a-z])(?:" + ROUND + ")[-_. (]*+\\d|^\\d{3}-");
    /** A number that counts rounds, as in run-2 or 003, but not that of jdk17 or host-2. Also a date with its time. */
    private static final Pattern COUNTER = Pattern.compile("(?i)(^|/|(?<![a-z])(?:" + ROUND
            + "|results?|jmh|bench|benchmarks?|out|output))[-_. (]*+\\d[-_.\\d)]*+(?![a-z\\d])"
            + "|[-_. ]*+\\d{4}-?\\d\\d-?\\d\\d[-_.:TZ\\d]*+|^\\d{3}-");
    /** A name whose number may be a release, as 1.2.0, or a JDK, as 17. Among rounds, some would be below 6. */
    private static final Pattern VERSION =
            Pattern.compile("(?i)(?!.*(?:round|run|fork|rep|try|trial|attempt)[-_. ]?\\d)"
                    + "(?:\\D*[-_ /])?(?:\\d{1,2}(?:\\.\\d{1,2}){1,2}|[6-9]|[1-3]\\d)[./]\\D++");

    private record Entry(
            Path file, Reading reading, @Nullable Machine machine) {
        String setup() {
            return reading.setup() + machine;
        }
    }

    private final Map<BenchmarkId, List<Entry>> entries = new LinkedHashMap<>();

    void add(Path file, Reading reading, @Nullable Machine machine) {
        entries.computeIfAbsent(reading.result().id(), id -> new ArrayList<>())
                .add(new Entry(file.toAbsolutePath().normalize(), reading, machine));
    }

    Map<BenchmarkId, Result> results() {
        Map<BenchmarkId, Result> results = new LinkedHashMap<>();
        entries.forEach((id, repeats) -> {
            Map<String, List<Entry>> sources = bySource(id, repeats);
            sources.forEach((source, forks) -> {
                BenchmarkId own = sources.size() == 1 ? id : id.with(BenchmarkId.SOURCE, source);
                results.merge(own, merged(forks).as(own), Result::followedBy);
            });
        });
        return results;
    }

    private static Result merged(List<Entry> forks) {
        Result all = forks.stream()
                .map(entry -> entry.reading().result())
                .reduce(Result::followedBy)
                .orElseThrow();
        Path folder = commonFolder(forks);
        List<Result.Part> parts = forks.stream()
                .map(entry -> new Result.Part(
                        folder.relativize(entry.file()).toString(),
                        entry.reading().result().score().forks().size()))
                .toList();
        List<String> files = parts.stream().map(Result.Part::file).distinct().toList();
        return files.size() == 1 || files.stream().allMatch(CALLED_ROUND.asPredicate())
                ? all
                : all.withPresumedRounds(parts);
    }

    private static Map<String, List<Entry>> bySource(BenchmarkId id, List<Entry> repeats) {
        Path folder = commonFolder(repeats);
        Function<Entry, String> file = entry -> folder.relativize(entry.file()).toString();
        Function<Entry, String> series = file.andThen(
                name -> COUNTER.matcher(name.replaceFirst("\\.\\w+$", "")).replaceAll("$1"));
        for (Function<Entry, String> naming : List.of(series, file)) {
            Map<String, List<Entry>> sources = repeats.stream()
                    .collect(Collectors.groupingBy(
                            entry -> source(entry, naming, repeats), LinkedHashMap::new, Collectors.toList()));
            if (sources.values().stream().allMatch(it -> shareTheirSetup(it) && !areVersions(it, file))) {
                return sources;
            }
        }
        Entry mixed = repeats.stream()
                .filter(one -> repeats.stream()
                        .anyMatch(other -> other.file().equals(one.file())
                                && !other.setup().equals(one.setup())))
                .findFirst()
                .orElse(repeats.get(0));
        throw new BadInputException(mixed.file() + ": " + id.name()
                + " appears more than once, from different JVMs, machines or tables; give each a file of its own");
    }

    private static String source(Entry entry, Function<Entry, String> naming, List<Entry> all) {
        String target = entry.reading().target();
        if (target.isEmpty()) {
            return naming.apply(entry);
        }
        boolean oneSeries = all.stream().map(naming).distinct().count() == 1;
        return oneSeries ? target : naming.apply(entry) + "/" + target;
    }

    private static boolean shareTheirSetup(List<Entry> forks) {
        return forks.stream().map(Entry::setup).distinct().count() == 1;
    }

    private static boolean areVersions(List<Entry> forks, Function<Entry, String> file) {
        List<String> names = forks.stream().map(file).distinct().toList();
        return names.size() > 1 && names.stream().allMatch(VERSION.asMatchPredicate());
    }

    private static Path commonFolder(List<Entry> repeats) {
        Path folder = repeats.get(0).file().resolve("..").normalize();
        for (Entry entry : repeats) {
            while (!entry.file().startsWith(folder)) {
                folder = folder.resolve("..").normalize();
            }
        }
        return folder;
    }
}

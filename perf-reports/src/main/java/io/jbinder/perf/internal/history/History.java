package io.jbinder.perf.internal.history;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.TextFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A folder with one file for each run, named by its time and a hash of its content. There is no index and no file is
 * ever changed, so writers need no lock and branches merge without conflict.
 */
public record History(Path folder) {
    private static final Pattern RUN_FILE = Pattern.compile("\\d{8}T\\d{6}\\.\\d{3}Z-\\w+\\.json");
    private static final Pattern RESULT_FILE = Pattern.compile("(?is)(?!readme).*\\.(json|s?csv|txt|text|log|out)");
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    public static boolean isHistory(Path folder) {
        return Files.isDirectory(folder) && !new History(folder).files().isEmpty();
    }

    /** Adds a run, which must know its time, and returns its file. Adding it again changes nothing. */
    public Path add(Run run) throws IOException {
        Instant time = Objects.requireNonNull(run.info().time());
        String text = RunFormat.text(run);
        String name = STAMP.format(time) + "-" + hash(text) + ".json";
        if (!RUN_FILE.matcher(name).matches()) {
            throw new BadInputException("the run's time, " + time + ", is out of range");
        }
        Path file = folder.resolve(name);
        TextFiles.writeAtomically(file, text);
        return file;
    }

    /** All runs, oldest first. A folder that does not exist yet has none. */
    public List<Run> runs() {
        return Files.exists(folder)
                ? files().stream().map(file -> RunFormat.from(Json.read(file))).toList()
                : List.of();
    }

    /**
     * The runs to judge {@code run} against. That leaves out the run itself, and counts results that were recorded
     * twice only once: a copy would look like proof that the machine is steady.
     */
    public List<Run> runsOtherThan(Run run) {
        Set<Map<BenchmarkId, Result>> seen =
                new HashSet<>(Set.of(run.withoutTurns().results()));
        List<Run> runs = runs();
        if (runs.isEmpty() && Files.exists(folder)) {
            checkEmpty();
        }
        return runs.stream().filter(other -> seen.add(other.results())).toList();
    }

    /** A folder of results that were never recorded would pass every build as a first run. */
    private void checkEmpty() {
        for (Path file : TextFiles.list(folder)) {
            if (RESULT_FILE.matcher(TextFiles.name(file)).matches()) {
                throw new BadInputException(folder + ": not a history: it has " + TextFiles.name(file)
                        + ", and no run that perf record wrote");
            }
        }
    }

    private List<Path> files() {
        return TextFiles.list(folder).stream()
                .filter(file -> RUN_FILE.matcher(TextFiles.name(file)).matches())
                .toList();
    }

    private static String hash(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(digest, 0, 6);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}

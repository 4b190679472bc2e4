package io.jbinder.perf.internal.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** When and where a run was made: the content of {@code run.json}. A bare JMH file tells the JDK at most. */
public record RunInfo(
        @Nullable Instant time,
        @Nullable String commit,
        @Nullable String jdk,
        @Nullable Machine machine) {
    public static final String FILE = "run.json";
    public static final RunInfo UNKNOWN = new RunInfo(null, null, null, null);

    private static final Pattern FULL_HASH = Pattern.compile("^([0-9a-f]{10})[0-9a-f]{30,}");

    /** Describes a run that this JVM makes now, of the sources in {@code repository}. */
    public static RunInfo capture(Path repository) {
        return new RunInfo(
                Instant.now().truncatedTo(ChronoUnit.MILLIS),
                new Git(repository).head().orElse(null),
                jdk(System.getProperty("java.version"), System.getProperty("java.vm.name")),
                Machine.current());
    }

    public static String jdk(String version, String vmName) {
        return vmName.isEmpty() ? version : version + " (" + vmName + ")";
    }

    public static RunInfo from(Json json) {
        return new RunInfo(
                optional(json.get("time"), RunInfo::time),
                optional(json.get("commit"), Json::text),
                optional(json.get("jdk"), Json::text),
                optional(json.get("machine"), Machine::from));
    }

    public void write(Path runDirectory) throws IOException {
        TextFiles.writeAtomically(runDirectory.resolve(FILE), Json.pretty(toJson()));
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.versioned()
                .put("time", time == null ? null : time.toString())
                .put("commit", commit)
                .put("jdk", jdk);
        return machine == null ? json : json.set("machine", Json.tree(machine));
    }

    /** Fills what is unknown here from {@code other}. */
    public RunInfo orElse(RunInfo other) {
        return new RunInfo(
                time != null ? time : other.time,
                commit != null ? commit : other.commit,
                jdk != null ? jdk : other.jdk,
                machine != null ? machine : other.machine);
    }

    /** Empty if the commit is unknown. */
    public String shortCommit() {
        return commit == null ? "" : FULL_HASH.matcher(commit).replaceFirst("$1");
    }

    public boolean isOtherMachineThan(RunInfo other) {
        return machine != null && other.machine != null && !machine.equals(other.machine);
    }

    private static <T> @Nullable T optional(Json json, Function<Json, T> reader) {
        return json.isPresent() ? reader.apply(json) : null;
    }

    private static Instant time(Json json) {
        try {
            return Instant.parse(json.text());
        } catch (DateTimeParseException e) {
            throw json.bad("should be a time such as 2026-01-31T12:00:00Z");
        }
    }
}

package io.jbinder.perf.internal.compare;

import static io.jbinder.perf.internal.Samples.steady;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files whose names do not say whether they are rounds or machines. A steady benchmark would let each gate pass. */
class MergedFilesTest {
    private static final String NOTE = "taken for rounds";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "results-%d, 10 100, 10 200, results-2.json",
        "results-%d, 100 100, 195 100, results-1.json",
        "%d, 100 100 100, 100 100 200, 3.json",
        "jmh-2026-01-0%d, 100 60, 100 120, jmh-2026-01-02.json",
        "%d/results, 10 100, 20 90, 1/results.json"
    })
    void aDoublingInOneOfThemIsNoPass(String names, String before, String after, String culprit) throws IOException {
        Run old = times(names, before);
        for (Run earlier : List.of(old, old.withoutTurns())) {
            Comparison comparison = compare(earlier, times(names, after));
            assertThat(comparison.whyUndecided().orElseThrow()).contains("a.B.c is far slower in " + culprit);
            assertThat(comparison.warnings()).anyMatch(it -> it.contains(NOTE));
        }
    }

    @Test
    void norIsHalfTheThroughputOrAnotherNumberOfForks() throws IOException {
        DoubleFunction<Samples> rate = level -> new Samples().add("a.B.c", "thrpt", "ops/s", steady(level));
        Run old = run("results-%d", "10 100", level -> new Samples().add("a.B.c", "thrpt", "ops/s", level));

        assertThat(compare(old, run("results-%d", "10 50", rate)).whyUndecided().orElseThrow())
                .contains("far slower in results-2.json");
        assertThat(compare(old, run("results-%d", "10 200", rate)).whyUndecided())
                .isEmpty();
    }

    @Test
    void theNamesThatTheMessageAsksForGiveAVerdict() throws IOException {
        assertThat(compare(times("host-%d", "10 100"), times("host-%d", "10 200"))
                        .hasRegression())
                .isTrue();
        Comparison rounds = compare(times("round-%d", "10 100"), times("round-%d", "10 200"));
        assertThat(rounds.whyUndecided()).isEmpty();
        assertThat(rounds.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"10 100, 10 100", "100 100 100 100 100, 100 100 200 100 100"})
    void noiseAloneOrOneWildFileAmongManyPassesWithANote(String before, String after) throws IOException {
        Comparison comparison = compare(times("results-%d", before), times("results-%d", after));
        assertThat(comparison.whyUndecided()).isEmpty();
        assertThat(comparison.warnings()).singleElement().asString().contains("results-1.json", NOTE);
    }

    @Test
    void filesThatAgreeNeedNoNote() throws IOException {
        assertThat(compare(times("results-%d", "100 101"), times("results-%d", "101 100"))
                        .warnings())
                .isEmpty();
    }

    private Run times(String names, String levels) throws IOException {
        return run(names, levels, level -> new Samples().time("a.B.c", steady(level)));
    }

    private Run run(String names, String levels, DoubleFunction<Samples> samples) throws IOException {
        Path run = Files.createTempDirectory(folder, "side");
        String[] each = levels.split(" ");
        for (int i = 0; i < each.length; i++) {
            Path file = run.resolve(names.formatted(i + 1) + ".json");
            Files.createDirectories(file.getParent());
            Samples content = samples.apply(Double.parseDouble(each[i]));
            Files.writeString(file, content.time("a.B.steady", steady(5)).json());
        }
        try (Stream<Path> files = Files.walk(run)) {
            return RunReader.read(files.filter(Files::isRegularFile).sorted().toList());
        }
    }

    private static Comparison compare(Run before, Run after) {
        return Comparison.of(List.of(before), after, Comparison.DEFAULT_THRESHOLD);
    }
}

package io.jbinder.perf.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.run.Labels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepeatsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "round-001, round-002",
        "1, 2",
        "round-8, round-11",
        "results-1, results-11",
        "results-2026-01-30, results-2026-01-31",
        "jmh-result, jmh-result (1)",
        "linux-run1, linux-run2",
        "run1/results, run2/results",
        "sort-2026-01-30T12-00, sort-2026-01-31T09-30"
    })
    void roundsAreForks(String first, String second) throws IOException {
        assertThat(read(write(first, 1, "17"), write(second, 2, "17"))).containsExactly(" [1.0, 2.0]");
    }

    @ParameterizedTest
    @CsvSource({"js, jvm", "host-1, host-2", "results-jdk8, results-jdk11", "linux/results, mac/results"})
    void filesOfOtherNamesStayApart(String first, String second) throws IOException {
        assertThat(read(write(first, 1, "17"), write(second, 2, "17")))
                .containsExactly("@source=" + first + " [1.0]", "@source=" + second + " [2.0]");
    }

    @ParameterizedTest
    @CsvSource({"results-17, results-21", "8/results, 11/results", "jmh-1.2.0, jmh-1.3.0"})
    void versionsAreNoRounds(String first, String second) throws IOException {
        assertThat(read(write(first, 1, "17"), write(second, 2, "17")))
                .containsExactly("@source=" + first + ".json [1.0]", "@source=" + second + ".json [2.0]");
    }

    @Test
    void eachMachineKeepsItsOwnRounds() throws IOException {
        assertThat(read(write("a-run1", 1, "17"), write("a-run2", 2, "17"), write("b-run1", 3, "17")))
                .containsExactly("@source=a-run [1.0, 2.0]", "@source=b-run [3.0]");
    }

    @Test
    void otherJvmsAndMachinesStayApartWhateverTheNames() throws IOException {
        assertThat(read(write("round-1", 1, "17"), write("round-2", 2, "21")))
                .containsExactly("@source=round-1.json [1.0]", "@source=round-2.json [2.0]");
        Samples.info(1, Samples.LAPTOP).write(folder.resolve("run1"));
        Samples.info(1, Samples.RUNNER).write(folder.resolve("run2"));
        assertThat(read(write("run1/a", 1, "17"), write("run2/a", 2, "17"))).hasSize(2);
    }

    @Test
    void oneFileThatMixesThemIsRefused() throws IOException {
        Path json = Files.writeString(
                folder.resolve("both.json"),
                new Samples()
                        .time("a.B.c", 1)
                        .field("jvmArgs", List.of("-XX:+UseZGC"))
                        .time("a.B.c", 2)
                        .json());
        Path csv = Files.writeString(
                folder.resolve("both.csv"),
                "Host,Benchmark,Mode,Score,Unit\narm,a.B.c,avgt,1,ns/op\nx86,a.B.c,avgt,2,ns/op");
        String header = "Benchmark,Mode,Score,Unit\n";
        Path joined = Files.writeString(
                folder.resolve("joined.csv"), header + "a.B.c,avgt,1,ns/op\n" + header + "a.B.c,avgt,2,ns/op");
        for (Path file : List.of(json, csv, joined)) {
            assertThatThrownBy(() -> read(file)).hasMessageContainingAll(file.toString(), "more than once");
        }
    }

    private Path write(String name, double time, String jdk) throws IOException {
        Path file = folder.resolve(name + ".json");
        Files.createDirectories(file.getParent());
        return Files.writeString(
                file, new Samples().time("a.B.c", time).field("jdkVersion", jdk).json());
    }

    private static List<String> read(Path... files) {
        return RunReader.read(List.of(files)).results().values().stream()
                .map(it -> Labels.params(it.id()) + " " + it.score().forks())
                .toList();
    }
}

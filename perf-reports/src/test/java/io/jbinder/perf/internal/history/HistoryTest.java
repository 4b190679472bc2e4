package io.jbinder.perf.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.compare.Comparison;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.Mode;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.Selector;
import io.jbinder.perf.internal.run.Series;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryTest {
    @TempDir
    Path folder;

    @Test
    void writersAtOnceLoseNothingAndReadersSeeWholeFiles() throws Exception {
        History history = new History(folder.resolve("new/history"));
        List<Run> runs = IntStream.range(0, 16).mapToObj(i -> run(0, 100 + i)).toList();
        ExecutorService writers = Executors.newFixedThreadPool(8);
        try {
            List<Callable<List<Run>>> tasks = runs.stream()
                    .<Callable<List<Run>>>map(run -> () -> {
                        history.add(run);
                        return history.runs();
                    })
                    .toList();
            for (Future<List<Run>> seen : writers.invokeAll(tasks)) {
                assertThat(seen.get()).isSubsetOf(runs);
            }
        } finally {
            writers.shutdown();
        }
        assertThat(history.runs()).containsExactlyInAnyOrderElementsOf(runs);
        assertThat(history.folder().toFile().list()).hasSize(runs.size());
    }

    @Test
    void runsComeOldestFirstAndCopiesCountOnce() throws IOException {
        History history = new History(folder);
        for (Run run : List.of(run(3, 30), run(1, 10), run(1, 10), run(2, 10))) {
            history.add(run);
        }
        assertThat(history.runs()).containsExactly(run(1, 10), run(2, 10), run(3, 30));
        assertThat(history.runsOtherThan(measured(4, 30))).containsExactly(run(1, 10));
    }

    @Test
    void aFolderOfResultsIsNoEmptyHistory() throws IOException {
        History history = new History(folder);
        Files.writeString(folder.resolve("README.txt"), "Our history");
        assertThat(history.runsOtherThan(run(1, 10))).isEmpty();
        Files.writeString(
                folder.resolve("old.json"), new Samples().time("a.B.c", 1).json());
        assertThatThrownBy(() -> history.runsOtherThan(run(1, 10)))
                .hasMessageContainingAll("not a history", "old.json");
    }

    @Test
    void aDamagedFileIsNamed() throws IOException {
        History history = new History(folder);
        Path file = history.add(run(1, 10));
        Files.writeString(file, Files.readString(file).substring(0, 200));
        assertThatThrownBy(history::runs).hasMessageContainingAll(file.toString(), "truncated");
    }

    /** Users have files like this one. Never change it. */
    @Test
    void opensTheFirstFormat() throws Exception {
        List<Run> runs =
                new History(Path.of(getClass().getResource("/history-format-1").toURI())).runs();
        BenchmarkId id = new BenchmarkId("demo.Echo.ours", Mode.AVERAGE_TIME, 1, Map.of("size", "64"));
        Map<String, Metric> metrics = Map.of(
                "score",
                Metric.ofForks("ns/op", List.of(400.0, 410.5)),
                "p99",
                new Metric("ns/op", List.of(900.0), 12.5, 5));
        assertThat(runs)
                .containsExactly(new Run(
                        Samples.info(0, Samples.LAPTOP),
                        Map.of(id, new Result(id, 1, metrics)),
                        List.of(new Pair(
                                Selector.parse("ours:size=64"),
                                Selector.parse("peer"),
                                "p99",
                                "Echo",
                                "Peer",
                                1.25,
                                true,
                                false)),
                        new Series(
                                List.of(new Series.LoadCurve(
                                        "ours", List.of(new Series.LoadPoint(1000, 999, Map.of("p50", 400.0))))),
                                List.of(new Series.PoolCurve("ours", List.of(new Series.PoolPoint(0.5, 2, 1000)))))));
    }

    /** That release's {@code perf record} wrote these files, from JSON, CSV and a folder of two targets. */
    @Test
    void opensWhatRelease592478aRecordedWhole() throws Exception {
        Path recorded = Path.of(getClass().getResource("/history-592478a").toURI());
        List<Run> runs = new History(recorded).runs();

        assertThat(runs).extracting(run -> run.results().size()).containsExactly(4, 2, 1);
        for (Run run : runs) {
            Path again = new History(folder).add(run);
            assertThat(again).hasSameBinaryContentAs(recorded.resolve(again.getFileName()));
        }
        Run slower = new Samples()
                .time("demo.Sort.quick", Samples.steady(150))
                .param("load", "1.0")
                .time("demo.Sort.quick", Samples.steady(200))
                .param("load", "1")
                .run();
        assertThat(Comparison.of(runs, slower, Comparison.DEFAULT_THRESHOLD).benchmarks())
                .extracting(row -> row.id().params() + " " + row.verdict())
                .contains("{load=1.0} SLOWER", "{load=1} UNCHANGED");
    }

    private static Run run(int day, double level) {
        return measured(day, level).withoutTurns();
    }

    private static Run measured(int day, double level) {
        return new Samples()
                .time("a.B.c", Samples.steady(level))
                .param("n", "1")
                .secondary("p99", "us/op", 3)
                .time("a.B.d", 1)
                .iterations(Samples.steady(level))
                .run(Pair.of("c:n=1", "d"))
                .with(Samples.info(day, Samples.LAPTOP));
    }
}

package io.jbinder.perf.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.compare.Comparison;
import io.jbinder.perf.internal.compare.Verdict;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Labels;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Mode;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JmhTextTest {
    private static final String TABLE = """
            Benchmark        (size)   Mode  Cnt      Score     Error  Units
            Sort.merge         1000  thrpt    5  45678.250 ± 861.030  ops/s
            Sort.quick         1000   avgt    5      1.900 ±   0.861  us/op
            """;
    private static final String LOG = """
            # JMH version: 1.37
            # VM version: JDK 21.0.2, OpenJDK 64-Bit Server VM, 21.0.2+13
            # Threads: 4 threads, will synchronize iterations
            # Benchmark mode: Average time, time/op
            # Benchmark: org.demo.Sort.quick
            # Parameters: (kind = a, b, size = 1000)

            # Warmup Fork: 1 of 1
            Iteration   1: 99.000 ns/op
            # Fork: 1 of 2
            # Warmup Iteration   1: 50.000 ns/op
            Iteration   1: 10.000 ±(99.9%) 1.000 ns/op
            Iteration   2: 12.000 ±(99.9%) 1.000 ns/op
            # Fork: 2 of 2
            Iteration   1: 20.000 ±(99.9%) 1.000 ns/op
            Iteration   2: 22.000 ±(99.9%) 1.000 ns/op

            # Run complete. Total time: 00:00:10

            Benchmark       (kind)  (size)  Mode  Cnt   Score    Error  Units
            o.d.Sort.quick    a, b    1000  avgt    4  16.000 ± 38.000  ns/op

            Benchmark result is saved to results.txt
            BUILD SUCCESSFUL in 1m 2s
            """;

    @TempDir
    Path folder;

    @Test
    void readsATable() throws IOException {
        assertThat(describe(TABLE))
                .containsExactly("Sort.merge size=1000 45678.25 ops/s", "Sort.quick size=1000 1900.0 ns/op");
        assertThat(first(TABLE).score().standardError()).isCloseTo(100, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[info] ",
                "[INFO] ",
                "     [java] ",
                "\033[0m[\033[0m\033[0minfo\033[0m] \033[0m\033[0m",
                "[0m[[0m[0minfo[0m] [0m[0m",
                "2026-01-31T12:00:00.1234567Z ",
                "bench\tRun JMH\t2026-01-31T12:00:00Z ",
                "12:00:01.5 [QUIET] [system.out] ",
                " * ",
                "//"
            })
    void skipsPrefixesAndColours(String prefix) throws IOException {
        for (String text : List.of(TABLE, LOG)) {
            assertThat(read(text.replaceAll("(?m)^", prefix).replace("\n", "\r\n")))
                    .isEqualTo(read(text));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {" Â± ", " ? ", " ?? ", " \ufffd ", " +- ", " +/- ", "±", " ¡À ", " ▒ ", " ?", "   "})
    void takesWhateverBecameOfThePlusMinus(String sign) throws IOException {
        assertThat(read(TABLE.replaceAll(" ± +", sign))).isEqualTo(read(TABLE));
    }

    @Test
    void readsDecimalCommasAndThousands() throws IOException {
        for (String text : List.of(TABLE, LOG, TABLE.replace("45678", "45"))) {
            assertThat(read(text.replaceAll("(\\d)\\.(\\d{3})", "$1,$2"))).isEqualTo(read(text));
        }
        assertThat(read(TABLE.replace("45678", "45,678"))).isEqualTo(read(TABLE));
        assertRefused("Benchmark Mode Cnt Score Error Units\nA.b avgt 5 1,900 ± 5 us/op", "may be 1.900 or 1900");
        assertRefused("Benchmark Mode Cnt Score Error Units\nA.b avgt 5 1.900 ± 5 us/op", "may be 1.900 or 1900");
    }

    @ParameterizedTest
    @CsvSource({
        "2  12 345.500, 12345.5",
        "5  1 012 345.500 ± 1 000.000, 1012345.5",
        "5  12\u00a0345.500 ± 7.000, 12345.5",
        "5 345.500 ± 7.000, 345.5",
        "5  ≈ 10⁻⁴, 1e-4",
        "≈ 10⁻¹², 1e-12",
        "5  ≈10⁻⁵, 1e-5",
        "5  ≈ 10⁻³, 5e-4",
        "5  ? 10?³, 0"
    })
    void readsSpacedThousandsAndPowersOfTen(String cells, double score) throws IOException {
        assertThat(first(table(cells)).score().forks()).containsExactly(score);
    }

    @ParameterizedTest
    @CsvSource({
        "5  ≈ 10⁻⁴, 5  5.000 ± 0.100, slower",
        "5  ≈ 10⁻⁶, 5  ≈ 10⁻⁴, slower",
        "5  ≈ 10⁻⁵, 5  ≈ 10⁻⁴, no verdict",
        "5  ≈ 10⁻³, 5  0.001 ± 0.001, no verdict",
        "5  ? 10??, 5  5.000 ± 0.100, no verdict",
        "0.001, 0.002, no verdict",
        "0.001, 0.010, slower",
        "5  ≈ 10⁻⁴, 5  ≈ 10⁻⁴, pass",
        "5  5.000 ± 0.100, 5  ? 10??, pass"
    })
    void roundingHidesNoSlowdownAndInventsNone(String before, String after, String outcome) throws IOException {
        String steady = """
                A.b:gc.alloc.rate.norm  avgt  9  24.000 ± 0.001  B/op
                A.calm  avgt  9  7.000 ± 0.010  ns/op
                """;
        Comparison comparison = Comparison.of(
                List.of(read(table(before) + steady)), read(table(after) + steady), Comparison.DEFAULT_THRESHOLD);
        assertThat(comparison.hasRegression()).isEqualTo(outcome.equals("slower"));
        assertThat(comparison.whyUndecided().isPresent()).isEqualTo(outcome.equals("no verdict"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Benchmark  Mode  Samples  Score  Score error  Units\nA.b  avgt  5  1.500  0.861  us/op",
                "Benchmark Mode Thr Cnt Sec Mean Mean error Units\nA.b avgt 1 5 2 1.500 0.861 usec/op",
                "Benchmark Cnt Mode Units Score Error\nA.b 5 avgt us/op 1.500 ± 0.861",
                "Benchmark\tMode\tCnt\tScore\tError\tUnits\nA.b\tavgt\t5\t1.500\t± 0.861\tus/op",
                "| Benchmark | Mode | Cnt | Score | Error | Units |\n|---|\n| A.b |avgt|5|1.500|± 0.861|us/op|",
                "Benchmark | Mode | Cnt | Score | Error | Units\n--- | ---\nA.b | avgt | 5 | 1.500 | ± 0.861 | us/op",
                "> |**Benchmark**|**Mode**|Cnt|Score|Error|Units|\n> |`A.b`|avgt|5|**1.500**|± 0.861|us/op|",
                "Benchmark Mode Cnt Score Error Units\nA.b avgt 5 1.500 ± 0.861 us/op <- 2x better"
            })
    void findsColumnsByName(String table) throws IOException {
        assertThat(describe(table)).containsExactly("A.b  1500.0 ns/op");
        assertThat(first(table).score().standardError()).isCloseTo(100, within(0.01));
    }

    @Test
    void readsBlankCellsAndSecondaryMetrics() throws IOException {
        String table = """
                Benchmark                (a)      (b)    Mode  Cnt     Score   Error   Units
                A.one                    N/A      x y    avgt          3.000           ns/op
                A.one:·gc.alloc.rate     N/A      x y    avgt         ≈ 10⁻⁴          MB/sec
                A.one:gc.alloc.rate.norm N/A      x y    avgt         ? 10??            B/op
                A.one:async              N/A      x y    avgt            NaN             ---
                A.two                          sample      ss    2     4.000           ns/op
                A.three                    1        2  sample  900     5.000 ± 0.100   ns/op
                A.three:three·p0.99        1        2  sample          9.000           ns/op
                A.three:gc.count           1        2  sample    5       ≈ 0          counts
                """;
        assertThat(describe(table))
                .containsExactly("A.one b=x y 3.0 ns/op", "A.two b=sample 4.0 ns/op", "A.three a=1 b=2 5.0 ns/op");
        List<Result> results = List.copyOf(read(table).results().values());
        assertThat(results.get(0).metrics().get(MetricNames.ALLOCATION).forks()).containsExactly(0.0);
        assertThat(results.get(2).metrics().get("p99").forks()).containsExactly(9.0);
    }

    @Test
    void aCountIsNeverShiftedIntoTheScore() {
        assertRefused("Benchmark Mode Cnt Score Error Ratio Units\nA.b avgt 200 15.5 ns/op", "does not fit");
        assertRefused("Benchmark Mode Cnt Score Margin error (+/-) Units\nA.b avgt 200 15.5 2.5 ns/op", "does not fit");
    }

    @Test
    void aLogGivesFullNamesThreadsAndForks() throws IOException {
        Result result = first(LOG);
        assertThat(result.id())
                .isEqualTo(new BenchmarkId(
                        "org.demo.Sort.quick", Mode.AVERAGE_TIME, 4, Map.of("kind", "a, b", "size", "1000")));
        assertThat(result.score().forks()).containsExactly(11.0, 21.0);
        assertThat(read(LOG).info().jdk()).isEqualTo("21.0.2 (OpenJDK 64-Bit Server VM)");
        assertThat(first(LOG.replace("2: 22.000", "2: chatter\n22.000")).score().forks())
                .containsExactly(16.0);
        assertThat(first(LOG + LOG.replace("16.000", "17.000")).score().forks()).containsExactly(11.0, 21.0, 17.0);
    }

    @Test
    void aTableIsComparedWithJson() throws IOException {
        Run json = new Samples()
                .time("org.demo.Sort.quick", Samples.steady(100))
                .param("size", "1000")
                .field("threads", 4)
                .run();
        for (String name : List.of("Sort.quick", "o.d.Sort.quick")) {
            Run table = read("Benchmark (size) Mode Cnt Score Error Units\n" + name + " 1000.0 avgt 9 150 ± 1 ns/op");
            assertThat(verdicts(json, table)).containsExactly(Verdict.SLOWER);
            assertThat(verdicts(table, json)).containsExactly(Verdict.FASTER);
        }
        Run other = read("Benchmark (size) Mode Cnt Score Error Units\nQuickSort.quick 1000 avgt 9 150 ± 1 ns/op");
        assertThat(verdicts(json, other)).containsExactly(Verdict.MISSING, Verdict.NEW);
    }

    @Test
    void repeatedTablesAreNeverTakenForForks() throws IOException {
        String slower = TABLE.replace("1.900", "3.800");
        assertThat(read(TABLE + TABLE)).isEqualTo(read(TABLE));
        assertRefused(TABLE + slower, "Sort.quick appears more than once");
        assertThat(describe("js summary:\n" + slower + "jvm summary:\n" + TABLE))
                .contains("Sort.quick @source=js size=1000 3800.0 ns/op")
                .contains("Sort.quick @source=jvm size=1000 1900.0 ns/op");
    }

    @Test
    void namesTruncations() {
        assertRefused(LOG.substring(0, LOG.indexOf("# Run complete")), "ends before JMH's table");
        for (String end : List.of("    5  456", "  45678.250", "678.250", " ± 861", "  ops/s")) {
            assertRefused(TABLE.substring(0, TABLE.indexOf(end)), "line 2", "truncated");
        }
    }

    private static String table(String cells) {
        return "Benchmark  Mode  Cnt  Score  Error  Units\nA.b  avgt  " + cells + "  ns/op\n";
    }

    private static List<Verdict> verdicts(Run before, Run after) {
        return Comparison.of(List.of(before), after, Comparison.DEFAULT_THRESHOLD).benchmarks().stream()
                .map(Comparison.Row::verdict)
                .toList();
    }

    private void assertRefused(String text, String... causes) {
        assertThatThrownBy(() -> read(text), text).hasMessageContainingAll(causes);
    }

    private List<String> describe(String text) throws IOException {
        return read(text).results().values().stream()
                .map(it -> it.id().name() + " " + Labels.params(it.id()) + " "
                        + it.score().median() + " " + it.score().unit())
                .toList();
    }

    private Result first(String text) throws IOException {
        return read(text).results().values().iterator().next();
    }

    private Run read(String text) throws IOException {
        Files.writeString(folder.resolve("results.txt"), text);
        return RunReader.read(folder);
    }
}

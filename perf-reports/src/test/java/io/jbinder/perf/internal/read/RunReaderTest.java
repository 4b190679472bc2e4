package io.jbinder.perf.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.RunInfo;
import io.jbinder.perf.internal.run.Series;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunReaderTest {
    private static final String HEADER = "\"Benchmark\",\"Mode\",\"Threads\",\"Samples\",\"Score\","
            + "\"Score Error (99.9%)\",\"Unit\",\"Param: size\"\r\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "thrpt, ops/ms, ops/s, 2000",
        "thrpt, ops/min, ops/s, 0.0333333333",
        "thrpt, ops/usec, ops/s, 2e6",
        "avgt, us/op, ns/op, 2000",
        "sample, s/op, ns/op, 2e9",
        "ss, ms, ns/op, 2e6",
        "avgt, cycles, cycles, 2"
    })
    void convertsUnits(String mode, String written, String unit, double value) throws IOException {
        Metric score = only(new Samples().add("a.B.c", mode, written, 2).json()).score();
        assertThat(score.unit()).isEqualTo(unit);
        assertThat(score.forks()).containsExactly(value);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "windows-1252, false"
    })
    void decodes(String charset, boolean mark) throws IOException {
        String json = new Samples()
                .time("a.B.c", 5)
                .param("size", "größe")
                .secondary("·gc.alloc.rate.norm", "B/op", 24)
                .json();
        String csv = HEADER + "\"a.B.c\",\"avgt\",1,1,5,NaN,\"ns/op\",größe\r\n"
                + "\"a.B.c:·gc.alloc.rate.norm\",\"avgt\",1,1,24,NaN,\"B/op\",größe\r\n";
        for (String text : List.of(json, csv)) {
            Result result = only(((mark ? "\uFEFF" : "") + text).getBytes(charset));
            assertThat(result.id().params()).isEqualTo(Map.of("size", "größe"));
            assertThat(result.metrics().get(MetricNames.ALLOCATION).forks()).containsExactly(24.0);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Benchmark,Mode,Threads,Samples,Score,\"Score Error (99,9%)\",Unit\n"
                        + "a.B.c,avgt,1,5,\"1,500\",\"0,861030\",us/op",
                "Benchmark;Mode;Threads;Samples;Score;Score Error (99,9%);Unit\n"
                        + "a.B.c;avgt;1;5;1,500;0,861030;us/op\n;;;;;;\n",
                "Title\n\nBenchmark,Mode,Threads,Samples,Mean,Mean Error (99.9%),Unit\n"
                        + "a.B.c,avgt,1,5,1.5,0.861030,us/op\n"
            })
    void readsCsvDialectsAndUndoesJmhsInterval(String csv) throws IOException {
        Metric score = only(csv).score();
        assertThat(score.forks()).containsExactly(1500.0);
        // Student's t for 99.9% and four degrees of freedom is 8.6103.
        assertThat(score.standardError()).isCloseTo(100, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Score.Error..99.9..,Param..size",
                "Score_Error_(99.9%),Param_size",
                "score_error_99_9,param__size"
            })
    void knowsTitlesThatRAndPandasHaveRespelled(String titles) throws IOException {
        Result result = only("Benchmark,Mode,Samples,Score,Unit," + titles + "\na.B.c,avgt,5,1.5,us/op,0.861030,10");
        assertThat(result.score().standardError()).isCloseTo(100, within(0.01));
        assertThat(result.id().params()).isEqualTo(Map.of("size", "10"));
    }

    @Test
    void csvRoundingCountsAsError() throws IOException {
        assertThat(only(HEADER + "a.B.c,avgt,1,5,0.000002,0.000000,s/op,\n")
                        .score()
                        .standardError())
                .isEqualTo(500);
    }

    @ParameterizedTest
    @CsvSource({
        "p0.99, p99", "·p0.999, p99.9", "call·p0.50, p50", "call?p0.50, p50", "Â·p1.00, max", "p99.99, p99.99",
        "cpu, cpu", "·p0.00,", "reader·p0.99,", "reader:p0.99,", "gc.count,", "callp50,"
    })
    void namesSecondaryMetrics(String label, String name) {
        assertThat(MetricNames.of(label, "call")).isEqualTo(Optional.ofNullable(name));
    }

    @Test
    void takesEachForksPercentilesFromItsHistograms() throws IOException {
        Result result = only("""
                [{"benchmark":"a.B.c","mode":"sample","primaryMetric":{"score":1,"scoreUnit":"us/op",
                  "rawDataHistogram":[[[[1,90]],[[1,8],[11,2]]],[[[2,100]]]]}}]""");
        assertThat(result.score().forks()).containsExactly(1200.0, 2000.0);
        assertThat(result.metrics().get("p50").forks()).containsExactly(1000.0, 2000.0);
        assertThat(result.metrics().get("p99").forks()).containsExactly(11_000.0, 2000.0);
    }

    @Test
    void aStalledIterationCountsInTheScoreAndNotInAPercentile() throws IOException {
        Result result = only("""
                [{"benchmark":"a.B.c","mode":"avgt","primaryMetric":{"scoreUnit":"ns/op","rawData":[[1,2,30]]},
                  "secondaryMetrics":{"p50":{"scoreUnit":"ns/op","rawData":[[1,2,30]]}}}]""");
        assertThat(result.score().forks()).containsExactly(11.0);
        assertThat(result.metrics().get("p50").forks()).containsExactly(2.0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"avgt | rawData | [[1,90,3]]", "sample | rawDataHistogram | [[[[1,5]],[[90,5]],[[3,5]]]]"})
    void aTurnThatIsLeftOutCountsForNothing(String mode, String field, String turns) throws IOException {
        String json = """
                [{"benchmark":"a.B.c","mode":"%s","primaryMetric":{"scoreUnit":"ns/op","%s":%s}}]""";
        String marked = LeftOutTurns.mark(json.formatted(mode, field, turns), Set.of(1));

        assertThat(only(marked).score().forks()).containsExactly(2.0);
    }

    @Test
    void readsOldJsonWithoutRawData() throws IOException {
        Result result = only("""
                [{"benchmark":"a.B.c","mode":"sample","jvm":"C:\\Java\\bin","params":{"n":10},"primaryMetric":
                  {"score":3,"scoreError":NaN,"scoreUnit":"ns/op","scorePercentiles":{"99.0":9},"rawData":[]}}]""");
        assertThat(result.id().params()).isEqualTo(Map.of("n", "10"));
        assertThat(result.score().forks()).containsExactly(3.0);
        assertThat(result.metrics().get("p99").forks()).containsExactly(9.0);
    }

    @Test
    void aRunDirectoryJoinsRoundsAndCompanions() throws IOException {
        Files.writeString(
                folder.resolve("round-1.json"),
                new Samples().time("a.B.c", 1).time("a.B.c", 2).json());
        Files.writeString(
                folder.resolve("round-2.json"),
                new Samples().add("a.B.c", "avgt", "us/op", 3).json());
        Files.writeString(
                folder.resolve("peers.json"), "{\"format\":1,\"pairs\":[{\"benchmark\":\"c\",\"peer\":\"d\"}]}");
        Files.writeString(folder.resolve("bench.log"), "anything");
        RunInfo info = Samples.info(1, Samples.LAPTOP);
        info.write(folder);
        Series series = new Series(
                List.of(new Series.LoadCurve("x", List.of(new Series.LoadPoint(10, 9, Map.of("p50", 4.0))))),
                List.of(new Series.PoolCurve("y", List.of(new Series.PoolPoint(0.5, 2, Double.NaN)))));
        series.write(folder);

        Run run = RunReader.read(folder);
        assertThat(run.results().values())
                .singleElement()
                .extracting(it -> it.score().forks())
                .isEqualTo(List.of(1.0, 2.0, 3000.0));
        assertThat(run.info()).isEqualTo(info);
        assertThat(run.pairs()).containsExactly(Pair.of("c", "d"));
        assertThat(run.series()).isEqualTo(series);
        assertThat(RunReader.read(folder.resolve("round-2.json")).info()).isEqualTo(info);
    }

    @Test
    void aJmhFileNamedLikeACompanionIsNotPulledIn() throws IOException {
        Files.writeString(
                folder.resolve("run.json"), new Samples().time("a.B.other", 1).json());
        assertThat(only(new Samples().time("a.B.c", 1).json()).id().name()).isEqualTo("a.B.c");
    }

    @Test
    void namesEveryTruncationOfJson() {
        String json =
                new Samples().time("a.B.c", 1.5, 2).field("flag", true).json().strip();
        for (int length = 1; length < json.length(); length++) {
            assertRefused(json.substring(0, length), "truncated");
        }
    }

    @Test
    void namesTheCauseOfBadInput() {
        assertRefused("", "empty");
        assertRefused("[]", "no benchmark results");
        assertRefused("<html>", "neither JMH's JSON nor its CSV");
        assertRefused("{\"benchmarks\":[]}", "not JMH's JSON");
        assertRefused("[{\"name\":1}]", "$[0] has no primaryMetric");
        assertRefused("[1,,2]", "not valid JSON at line 1");
        assertRefused("[".repeat(5000), "nested too deeply");
        assertRefused("{\"format\":2}", "reads format 1");
        assertRefused(new Samples().add("a.B.c", "fast", "ns/op", 1).json(), "no JMH mode");
        assertRefused(HEADER + "\"a.B.c\",\"avgt\",1,5,1.5", "line 2: truncated");
        assertRefused(HEADER + "\"a.B.c\",\"av", "truncated");
        assertRefused(HEADER + "a.B.c,avgt,1,5,1,5,0,1,ns/op,1", "decimal comma");
        assertRefused(HEADER + "a.B.c,avgt,1,5,fast,1,ns/op,1", "Score is 'fast'");
    }

    private void assertRefused(String text, String cause) {
        assertThatThrownBy(() -> only(text), text)
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("input.txt", cause);
    }

    private Result only(String text) throws IOException {
        return only(text.getBytes(StandardCharsets.UTF_8));
    }

    private Result only(byte[] bytes) throws IOException {
        Collection<Result> results = RunReader.read(Files.write(folder.resolve("input.txt"), bytes))
                .results()
                .values();
        assertThat(results).hasSize(1);
        return results.iterator().next();
    }
}

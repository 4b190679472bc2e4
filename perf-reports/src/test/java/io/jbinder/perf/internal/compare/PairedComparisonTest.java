package io.jbinder.perf.internal.compare;

import static io.jbinder.perf.internal.Samples.steady;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Run;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PairedComparisonTest {
    private static final double[] RESTLESS = {100, 300, 110, 280, 190, 95};

    @ParameterizedTest
    @CsvSource({"avgt, ns/op, 1.2, SLOWER", "avgt, ns/op, 1.01, UNCHANGED", "thrpt, ops/s, 1.2, FASTER"})
    void whatHitsBothForksOfAPairCancels(String mode, String unit, double factor, Verdict verdict) {
        double[] after = Samples.noisy(new Random(1), RESTLESS.length, factor, 0.01);
        IntStream.range(0, after.length).forEach(fork -> after[fork] *= RESTLESS[fork]);
        Run old = new Samples().add("a.B.c", mode, unit, RESTLESS).run();
        Run now = new Samples().add("a.B.c", mode, unit, after).run();

        Finding finding = main(paired(old, now));

        assertThat(finding.verdict()).isEqualTo(verdict);
        assertThat(finding.change()).isCloseTo(factor - 1, within(0.015));
        assertThat(finding.after() / finding.before() - 1).isCloseTo(finding.change(), within(1e-9));
        assertThat(main(Comparison.of(List.of(old), now, 0.05)).verdict()).isEqualTo(Verdict.TOO_NOISY);
    }

    @Test
    void aPercentileIsPairedTurnByTurn() {
        // The machine slows down between the two sides' third turns, so the forks' own medians are twofold apart.
        Run before = withMedians(500, 500, 500, 1000, 1000);
        Run after = withMedians(500, 500, 1000, 1000, 1000);

        assertThat(finding(paired(before, after), "p50").change()).isZero();
    }

    @Test
    void aMeanKeepsWhatHappensInFewTurns() {
        double[] calm = {100, 100, 100, 100, 100};
        double[] collecting = {100, 100, 200, 100, 100};

        Finding finding = main(paired(
                new Samples().time("a.B.c", 1).iterations(calm, calm, calm).run(),
                new Samples()
                        .time("a.B.c", 1)
                        .iterations(collecting, collecting, collecting)
                        .run()));

        assertThat(finding.change()).isCloseTo(0.2, within(1e-9));
    }

    @Test
    void aTurnWithNoFigureFallsBackOnTheForks() {
        Run before = withMedians(0, 0, 500, 500, 500);
        Run after = withMedians(600, 600, 600, 0, 0);

        assertThat(finding(paired(before, after), "p50").change()).isCloseTo(0.2, within(1e-9));
    }

    @Test
    void aPeerIsNeitherNeededNorUsed() {
        Pair pair = Pair.of("ours", "peer");
        Run before = new Samples()
                .time("a.B.ours", steady(100))
                .time("a.B.peer", steady(100))
                .run(pair);
        Run withSlowerPeer = new Samples()
                .time("a.B.ours", steady(120))
                .time("a.B.peer", steady(120))
                .run(pair);
        Run without = new Samples().time("a.B.ours", steady(120)).run(pair);

        assertThat(paired(before, withSlowerPeer).hasRegression()).isTrue();
        assertThat(paired(without, without).warnings()).isEmpty();
    }

    @Test
    void forksWithoutPartnersAreComparedUnpaired() {
        Comparison comparison = paired(
                new Samples().time("a.B.c", steady(100)).run(),
                new Samples().time("a.B.c", 119, 120, 121).run());

        assertThat(main(comparison).verdict()).isEqualTo(Verdict.SLOWER);
        assertThat(comparison.warnings()).singleElement().asString().contains("not paired");
    }

    @Test
    void noiseThatThePairsDoNotShareRarelyRaisesAnAlarm() {
        Random random = new Random(1);

        long alarms = IntStream.range(0, 200)
                .filter(i -> paired(noisy(random), noisy(random)).hasRegression())
                .count();

        // Half of the main metric's 4% falls on the slower side.
        assertThat(alarms).isLessThanOrEqualTo(10);
    }

    private static Run noisy(Random random) {
        return new Samples().time("a.B.c", Samples.noisy(random, 6, 100, 0.2)).run();
    }

    private static Run withMedians(double... turns) {
        double[][] forks = DoubleStream.of(steady(1))
                .mapToObj(luck -> DoubleStream.of(turns).map(it -> it * luck).toArray())
                .toArray(double[][]::new);
        return new Samples()
                .time("a.B.c", steady(1))
                .secondaryIterations("p50", "ns/op", forks)
                .run();
    }

    private static Comparison paired(Run before, Run after) {
        return Comparison.paired(before, after, Comparison.DEFAULT_THRESHOLD);
    }

    private static Finding main(Comparison comparison) {
        return finding(comparison, "score");
    }

    private static Finding finding(Comparison comparison, String metric) {
        return comparison.benchmarks().get(0).findings().stream()
                .filter(it -> it.gauge().metric().equals(metric))
                .findFirst()
                .orElseThrow();
    }
}

package io.jbinder.perf.internal.compare;

import static io.jbinder.perf.internal.Samples.noisy;
import static io.jbinder.perf.internal.Samples.steady;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Run;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {
    private static final Pair PAIR = Pair.of("ours", "peer");

    @ParameterizedTest
    @CsvSource({
        "thrpt, ops/s, 120, FASTER",
        "thrpt, ops/s, 80, SLOWER",
        "avgt, ns/op, 120, SLOWER",
        "avgt, ns/op, 80, FASTER",
        "sample, ns/op, 120, SLOWER",
        "ss, ms/op, 120, SLOWER",
        "avgt, ns/op, 103, UNCHANGED"
    })
    void knowsWhichWayIsBetter(String mode, String unit, double after, Verdict verdict) {
        Finding finding = main(compare(
                new Samples().add("a.B.c", mode, unit, steady(100)),
                new Samples().add("a.B.c", mode, unit, steady(after))));
        assertThat(finding.verdict()).isEqualTo(verdict);
        assertThat(finding.change())
                .isCloseTo(after / 100 - 1, within(1e-6))
                .isStrictlyBetween(finding.low(), finding.high());
    }

    @Test
    void aChangeOfUnitIsNoChange() {
        Samples after = new Samples().add("a.B.c", "avgt", "us/op", steady(1));
        assertThat(main(compare(new Samples().time("a.B.c", steady(1000)), after))
                        .verdict())
                .isEqualTo(Verdict.UNCHANGED);
    }

    @Test
    void manySteadyIterationsDoNotOutvoteForksThatDisagree() {
        Samples before = new Samples().time("a.B.c", 1).iterations(repeat(90), repeat(100), repeat(120));
        Samples after = new Samples().time("a.B.c", 1).iterations(repeat(100), repeat(115), repeat(135));
        assertThat(main(compare(before, after)).verdict()).isEqualTo(Verdict.TOO_NOISY);
    }

    @ParameterizedTest
    @CsvSource({"101, UNCHANGED", "106, TOO_NOISY", "120, SLOWER"})
    void oneForkFallsBackOnIterationsWithAnAllowance(double after, Verdict verdict) {
        Comparison comparison = compare(
                new Samples().time("a.B.c", 1).iterations(steady(100)),
                new Samples().time("a.B.c", 1).iterations(steady(after)));
        assertThat(main(comparison).verdict()).isEqualTo(verdict);
        assertThat(comparison.warnings()).anyMatch(it -> it.contains("one fork"));
    }

    @Test
    void aSingleSampleProvesNothing() {
        Comparison comparison = compare(new Samples().time("a.B.c", 100), new Samples().time("a.B.c", 150));
        assertThat(main(comparison).verdict()).isEqualTo(Verdict.TOO_NOISY);
        assertThat(comparison.whyUndecided()).get().asString().contains("run more forks");
    }

    @Test
    void aHugeChangeIsNoNoise() {
        assertThat(verdict(new double[] {100}, 1000)).isEqualTo(Verdict.SLOWER);
        assertThat(verdict(new double[] {100}, 200)).isEqualTo(Verdict.SLOWER);
        assertThat(verdict(new double[] {100, 130}, 600, 2000)).isEqualTo(Verdict.SLOWER);
        assertThat(verdict(new double[] {1000}, 100)).isEqualTo(Verdict.FASTER);
        assertThat(compare(
                                new Samples().add("a.B.c", "thrpt", "ops/s", 90),
                                new Samples().add("a.B.c", "thrpt", "ops/s", 9))
                        .hasRegression())
                .isTrue();
    }

    @Test
    void aHugeChangeInForksThatDisagreeDoesNotPassBesideAnUnchangedBenchmark() {
        Comparison comparison = compare(
                new Samples().time("a.B.wild", 100, 130).time("a.B.calm", steady(5)),
                new Samples().time("a.B.wild", 120, 5000).time("a.B.calm", steady(5)));
        assertThat(comparison.hasRegression()).isFalse();
        assertThat(comparison.whyUndecided()).get().asString().contains("twice as long");
    }

    @ParameterizedTest
    @CsvSource({
        "avgt, ns/op, 0, 5, true",
        "avgt, ns/op, 5, NaN, true",
        "thrpt, ops/s, 5, 0, true",
        "thrpt, ops/s, 0, 5, false",
        "avgt, ns/op, 0, 0, false"
    })
    void aScoreWithoutARatioDoesNotPassIfItMayBeWorse(String mode, String unit, double from, double to, boolean stops) {
        Function<Double, Samples> samples =
                score -> new Samples().add("a.B.c", mode, unit, score).time("a.B.calm", steady(5));
        Comparison comparison = compare(samples.apply(from), samples.apply(to));
        assertThat(main(comparison).verdict()).isEqualTo(Verdict.NOT_COMPARABLE);
        assertThat(comparison.whyUndecided().filter(it -> it.contains("a.B.c ")).isPresent())
                .isEqualTo(stops);
    }

    @Test
    void aBenchmarkWhoseTargetsCannotBeMatchedDoesNotPass() {
        Samples twoTargets = new Samples()
                .time("a.B.calm", steady(5))
                .time("a.B.c", steady(1))
                .param("@source", "js")
                .time("a.B.c", steady(1))
                .param("@source", "jvm");
        Samples oneTarget = new Samples().time("a.B.calm", steady(5)).time("a.B.c", steady(10));
        assertThat(compare(twoTargets, oneTarget).whyUndecided())
                .get()
                .asString()
                .contains("a.B.c is in other files");
    }

    @Test
    void passingNeedsEvidenceExceptInAFirstRun() {
        Run renamed = new Samples().time("a.B.d", steady(100)).run();
        assertThat(compare(List.of(alone(100)), renamed).whyUndecided()).isPresent();
        assertThat(compare(List.of(alone(100)), alone(0)).whyUndecided()).isPresent();
        assertThat(compare(List.of(), renamed).whyUndecided()).isEmpty();
        Comparison noisy =
                compare(new Samples().time("a.B.c", 90, 100, 110), new Samples().time("a.B.c", 95, 110, 115));
        assertThat(noisy.count(Verdict.TOO_NOISY)).isOne();
        assertThat(noisy.whyUndecided()).isEmpty();
    }

    @Test
    void anInterimLookAsksForMoreThanTheFinalOne() {
        Run before = new Samples().time("a.B.c", 100, 100, 100, 100).run();
        Run after = new Samples().time("a.B.c", 105, 108, 112, 115).run();
        assertThat(Comparison.paired(before, after, 0.05).hasRegression()).isTrue();
        assertThat(main(Comparison.interim(before, after, 0.05, 1)).verdict()).isEqualTo(Verdict.TOO_NOISY);
    }

    @Test
    void oneWildForkHidesNothing() {
        Samples before = new Samples().time("a.B.c", 100, 33, 101, 99, 100);
        Samples after = new Samples().time("a.B.c", 120, 121, 119, 900, 120);
        assertThat(main(compare(before, after)).verdict()).isEqualTo(Verdict.SLOWER);
    }

    @Test
    void tellsNewMissingAndNotComparableApart() {
        Samples before = new Samples()
                .time("a.B.gone", 1)
                .time("a.B.mode", 1)
                .time("a.B.threads", 1)
                .time("a.B.zero", 0)
                .time("a.B.batch", 1)
                .field("measurementBatchSize", 1)
                .time("a.B.unit", 1);
        Samples after = new Samples()
                .time("a.B.added", 1)
                .add("a.B.mode", "thrpt", "ops/s", 1)
                .time("a.B.threads", 1)
                .field("threads", 4)
                .time("a.B.zero", 1)
                .time("a.B.batch", 9)
                .field("measurementBatchSize", 10)
                .add("a.B.unit", "avgt", "cycles", 1);
        Comparison comparison = compare(before, after);
        assertThat(comparison.benchmarks().stream().map(row -> row.id().method() + " " + row.verdict()))
                .containsExactlyInAnyOrder(
                        "gone MISSING",
                        "added NEW",
                        "mode NOT_COMPARABLE",
                        "threads NOT_COMPARABLE",
                        "zero NOT_COMPARABLE",
                        "batch NOT_COMPARABLE",
                        "unit NOT_COMPARABLE");
        assertThat(comparison.hasRegression()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "gc.alloc.rate.norm, B/op, 0, 16, SLOWER",
        "gc.alloc.rate.norm, B/op, 0.0001, 0.3, UNCHANGED",
        "gc.alloc.rate.norm, B/op, 64, 0, FASTER",
        "p0.99, ns/op, 100, 150, SLOWER",
        "p99, ns/op, 100, 107, UNCHANGED"
    })
    void coversAllocationAndTailsAlsoInThroughputMode(
            String name, String unit, double from, double to, Verdict verdict) {
        Function<Double, Samples> samples =
                level -> new Samples().add("a.B.c", "thrpt", "ops/s", steady(9)).secondary(name, unit, steady(level));
        assertThat(compare(samples.apply(from), samples.apply(to))
                        .benchmarks()
                        .get(0)
                        .verdict())
                .isEqualTo(verdict);
    }

    @Test
    void aSlowerMachineIsNoRegressionAndAFasterOneHidesNone() {
        Run before = withPeer(100, 200).with(Samples.info(1, Samples.LAPTOP));
        Comparison slowMachine = compare(List.of(before), withPeer(150, 300).with(Samples.info(2, Samples.RUNNER)));
        assertThat(slowMachine.benchmarks()).extracting(Comparison.Row::verdict).containsExactly(Verdict.UNCHANGED);
        assertThat(slowMachine.peers().get(0).change()).isCloseTo(0.5, within(1e-6));
        assertThat(slowMachine.warnings()).anyMatch(it -> it.contains("Laptop CPU") && it.contains("Runner CPU"));
        assertThat(compare(List.of(before), withPeer(60, 100)).hasRegression()).isTrue();
    }

    @Test
    void whatHitsBothInOneRoundCancels() {
        Run before = new Samples()
                .time("a.B.ours", 100, 300, 200)
                .time("a.B.peer", 101, 300, 198)
                .run(PAIR);
        Run after = new Samples()
                .time("a.B.ours", 360, 120, 240)
                .time("a.B.peer", 300, 101, 198)
                .run(PAIR);
        assertThat(compare(List.of(before), after).hasRegression()).isTrue();
    }

    @Test
    void aMachineWithTwoSpeedsIsComparedInOneOfThem() {
        // The ratio is 2 while the machine is fast, and 1.4 while it is slow.
        Run mostlyFast = new Samples()
                .time("a.B.ours", 400, 404, 396, 400, 402, 398, 1120, 1130)
                .time("a.B.peer", 200, 200, 200, 200, 200, 200, 800, 800)
                .run(PAIR);
        Function<Double, Run> mostlySlow = fast -> new Samples()
                .time("a.B.ours", 1120, 1125, 1130, 1110, 1115, fast, fast + 4, fast - 4)
                .time("a.B.peer", 800, 800, 800, 800, 800, 200, 200, 200)
                .run(PAIR);
        Comparison same = compare(List.of(mostlySlow.apply(400.0)), mostlyFast);
        assertThat(main(same).verdict()).isEqualTo(Verdict.UNCHANGED);
        assertThat(same.warnings()).anyMatch(it -> it.contains("only turns"));
        assertThat(main(compare(List.of(mostlyFast), mostlySlow.apply(480.0))).verdict())
                .isEqualTo(Verdict.SLOWER);
    }

    @Test
    void aMachineThatChangesSpeedWithinARoundIsComparedTurnByTurn() {
        Comparison same = compare(List.of(withFastTurns(3, 400, 200)), withFastTurns(7, 400, 200));
        assertThat(main(same).verdict()).isEqualTo(Verdict.UNCHANGED);
        Finding slower = main(compare(List.of(withFastTurns(7, 400, 200)), withFastTurns(6, 480, 200)));
        assertThat(slower.verdict()).isEqualTo(Verdict.SLOWER);
        assertThat(slower.change()).isCloseTo(0.2, within(0.01));
    }

    @Test
    void busyNeighboursThatSlowUsMoreThanThePeerRaiseNoAlarm() {
        Run quiet = withFastTurns(7, 400, 200);
        assertThat(main(compare(List.of(quiet), withFastTurns(7, 400 * 1.3 * 1.09, 200 * 1.3)))
                        .verdict())
                .isEqualTo(Verdict.TOO_NOISY);
        assertThat(main(compare(List.of(quiet), withFastTurns(7, 400 * 1.09, 200)))
                        .verdict())
                .isEqualTo(Verdict.SLOWER);
    }

    @Test
    void roundsInWhichThePeerLostItsCoreAreLeftOut() {
        double[] stalledPeer = {200, 200, 200, 3e6, 3e6};
        double[] stalledOurs = {4e5, 4e5, 4e5, 480, 480};
        double[] peer = {200, 200, 200, 200, 200};
        Run disturbed = new Samples()
                .time("a.B.ours", 1)
                .iterations(stalledOurs, stalledOurs, steady(478), steady(480), steady(482))
                .time("a.B.peer", 1)
                .iterations(stalledPeer, stalledPeer, peer, peer, peer)
                .run(PAIR);
        Finding finding = main(compare(List.of(withFastTurns(7, 400, 200)), disturbed));
        assertThat(finding.verdict()).isEqualTo(Verdict.SLOWER);
        assertThat(finding.change()).isCloseTo(0.2, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"200, true", "800, false"})
    void theFarTailIsJudgedOnlyOnASteadyMachine(double lastPeer, boolean judged) {
        Function<Double, Run> withTail = tail -> new Samples()
                .time("a.B.ours", steady(400))
                .secondary("p99.9", "ns/op", steady(tail))
                .time("a.B.peer", 200, 200, 200, 200, lastPeer)
                .run(PAIR);
        assertThat(compare(List.of(withTail.apply(1e3)), withTail.apply(1e5)).hasRegression())
                .isEqualTo(judged);
    }

    @Test
    void rawTimesOfAnotherMachineAreNotComparable() {
        Comparison comparison = compare(
                List.of(alone(100).with(Samples.info(1, Samples.LAPTOP))),
                alone(200).with(Samples.info(2, Samples.RUNNER)));
        assertThat(main(comparison).verdict()).isEqualTo(Verdict.NOT_COMPARABLE);
        assertThat(main(comparison).change()).isCloseTo(1, within(1e-6));
    }

    @Test
    void anotherJdkIsNamedAndStillJudged() {
        Comparison comparison = compare(
                new Samples().time("a.B.c", steady(1)).field("jdkVersion", "17"),
                new Samples().time("a.B.c", steady(2)).field("jdkVersion", "25"));
        assertThat(comparison.warnings()).containsExactly("The JDKs differ: 17 before, 25 now.");
        assertThat(comparison.hasRegression()).isTrue();
    }

    @Test
    void aPeerThatIsMissingOnEitherSideIsNamed() {
        Run without = new Samples().time("a.B.ours", steady(100)).run(PAIR);
        assertThat(compare(List.of(without), withPeer(100, 200)).warnings()).anyMatch(it -> it.contains("peers"));
        assertThat(compare(List.of(withPeer(100, 200)), without).warnings()).anyMatch(it -> it.contains("peers"));
    }

    @Test
    void aHundredNoisyBenchmarksRarelyRaiseAnAlarm() {
        Random random = new Random(1);
        Supplier<Samples> suite = () -> {
            Samples samples = new Samples();
            IntStream.range(0, 100).forEach(i -> samples.time("a.B.m" + i, noisy(random, 5, 100, 0.1)));
            return samples;
        };
        // Uncorrected, nine comparisons in ten would raise one.
        assertThat(IntStream.range(0, 20)
                        .filter(i -> compare(suite.get(), suite.get()).hasRegression())
                        .count())
                .isLessThanOrEqualTo(2);
    }

    @Test
    void aHistoryShowsNoiseThatForksDoNot() {
        List<Run> history = DoubleStream.of(100, 112, 92, 108, 90, 110, 95, 105, 91)
                .mapToObj(ComparisonTest::alone)
                .toList();
        assertThat(compare(List.of(history.get(8)), alone(110)).hasRegression()).isTrue();
        assertThat(compare(history, alone(110)).hasRegression()).isFalse();
        assertThat(compare(history, alone(170)).hasRegression()).isTrue();
    }

    @Test
    void theBaselineStartsAtTheLastChangePoint() {
        List<Run> history = DoubleStream.of(200, 201, 199, 200, 202, 200, 199, 201, 100, 101, 99, 100)
                .mapToObj(ComparisonTest::alone)
                .toList();
        Finding finding = main(compare(history, alone(130)));
        assertThat(finding.before()).isCloseTo(100, within(1.0));
        assertThat(finding.verdict()).isEqualTo(Verdict.SLOWER);
    }

    private static Verdict verdict(double[] before, double... after) {
        return main(compare(new Samples().time("a.B.c", before), new Samples().time("a.B.c", after)))
                .verdict();
    }

    private static Run alone(double level) {
        return new Samples().time("a.B.c", steady(level)).run();
    }

    private static Run withPeer(double ours, double peer) {
        return new Samples()
                .time("a.B.ours", steady(ours))
                .time("a.B.peer", steady(peer))
                .run(PAIR);
    }

    /** Five rounds of ten turns. In the slow turns, a cache miss adds as much to the peer as to us. */
    private static Run withFastTurns(int fastTurns, double ours, double peer) {
        Function<Double, double[][]> rounds = fast -> DoubleStream.of(steady(fast))
                .mapToObj(level -> IntStream.range(0, 10)
                        .mapToDouble(turn -> turn < fastTurns ? level : level + 600)
                        .toArray())
                .toArray(double[][]::new);
        return new Samples()
                .time("a.B.ours", 1)
                .iterations(rounds.apply(ours))
                .time("a.B.peer", 1)
                .iterations(rounds.apply(peer))
                .run(PAIR);
    }

    private static double[] repeat(double value) {
        return DoubleStream.generate(() -> value).limit(50).toArray();
    }

    private static Comparison compare(Samples before, Samples after) {
        return compare(List.of(before.run()), after.run());
    }

    private static Comparison compare(List<Run> earlier, Run now) {
        return Comparison.of(earlier, now, Comparison.DEFAULT_THRESHOLD);
    }

    private static Finding main(Comparison comparison) {
        return comparison.benchmarks().get(0).findings().get(0);
    }
}

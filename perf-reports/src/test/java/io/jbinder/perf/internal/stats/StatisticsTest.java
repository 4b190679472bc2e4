package io.jbinder.perf.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.inference.TTest;
import org.junit.jupiter.api.Test;

class StatisticsTest {
    @Test
    void smallSamplesGetWelchsTest() {
        double[] a = {1, 2, 4, 5};
        double[] b = {6, 9, 14};
        assertThat(Estimate.of(a).minus(Estimate.of(b)).pValue()).isCloseTo(new TTest().tTest(a, b), within(1e-9));
    }

    @Test
    void largerSamplesAreTrimmed() {
        // Winsorized, they are 2 2 3 4 4: squares that sum to 4, over 3 * 2.
        assertThat(Estimate.of(new double[] {100, 2, 3, 4, 1})).isEqualTo(new Estimate(3, 4 / 6.0, 2));
    }

    @Test
    void intervalsHoldTheTruthAsOftenAsTheySay() {
        Random random = new Random(2);
        Supplier<Estimate> sample = () -> Estimate.of(
                DoubleStream.generate(random::nextGaussian).limit(10).toArray());
        long held = Stream.generate(() -> sample.get().minus(sample.get()))
                .limit(2000)
                .filter(it -> Math.abs(it.centre()) < it.margin())
                .count();
        assertThat(held).isBetween(1860L, 1940L);
    }

    @Test
    void holmStopsAtTheFirstTestThatFails() {
        assertThat(Holm.cutoff(new double[] {0.04, 0.01, 0.03, 0.015}, 0.05)).isEqualTo(0.015);
        assertThat(Holm.cutoff(new double[] {0.04, 0.04}, 0.05)).isNegative();
    }

    @Test
    void findsStepsAndAShortPlateauInALongHistory() {
        assertThat(changePoints(1000, i -> (i >= 300 ? 0.2 : 0) + (i >= 700 && i < 705 ? 0.3 : 0)))
                .containsExactly(300, 700, 705);
    }

    @Test
    void noiseSpikesAndTinyStepsAreNoChangePoints() {
        assertThat(changePoints(1000, i -> i % 37 == 0 || i >= 998 ? 1 : 0)).isEmpty();
        assertThat(ChangePoints.find(new double[] {0, 0, 0, 0, 0.01, 0.01, 0.01, 0.01}, 0.05))
                .isEmpty();
    }

    private static List<Integer> changePoints(int runs, IntToDoubleFunction level) {
        Random random = new Random(3);
        return ChangePoints.find(
                IntStream.range(0, runs)
                        .mapToDouble(i -> level.applyAsDouble(i) + 0.02 * random.nextGaussian())
                        .toArray(),
                0.05);
    }
}

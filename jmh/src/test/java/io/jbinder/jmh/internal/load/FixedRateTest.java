package io.jbinder.jmh.internal.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.jmh.internal.meter.Stopwatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class FixedRateTest {
    @Test
    void aStallCountsAgainstEveryCallThatWasDueDuringIt() throws Exception {
        Stopwatch stopwatch = new Stopwatch();
        long stepNs = TimeUnit.MILLISECONDS.toNanos(100);

        long made = FixedRate.run(seed -> Thread.sleep(101), 1000, stepNs, stopwatch);

        assertThat(made).isEqualTo(1);
        assertThat(stopwatch.calls()).isEqualTo(100);
        assertThat(stopwatch.percentiles().get("p50")).isGreaterThanOrEqualTo(stepNs / 2.0);
    }
}

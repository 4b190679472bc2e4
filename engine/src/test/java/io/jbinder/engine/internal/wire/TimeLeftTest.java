package io.jbinder.engine.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TimeLeftTest {
    private static final long CENTURY_NS = Duration.ofDays(36_500).toNanos();

    @Test
    void everyTimeFitsAndIsRoundedUpByLittle() {
        Random random = new Random(17);
        for (int i = 0; i < 100_000; i++) {
            long nanos = 1 + (random.nextLong(CENTURY_NS) >> random.nextInt(62));
            int bits = TimeLeft.encode(nanos);
            assertThat(bits).isBetween(1, 0xffff);
            assertThat(TimeLeft.decode(bits)).isBetween(nanos, nanos + Math.max(1000, nanos / 400));
        }
    }

    @Test
    void aTimeoutOfThreeDigitsIsNeverExceeded() {
        for (long unit = 1000; unit < CENTURY_NS / 1000; unit *= 10) {
            for (long digits = 1; digits < 1000; digits++) {
                assertThat(TimeLeft.decode(TimeLeft.encode(digits * unit - 1))).isEqualTo(digits * unit);
            }
        }
    }

    @Test
    void aDeadlineThatHasPassedIsStillADeadline() {
        assertThat(TimeLeft.encode(-5)).isOne();
    }

    @Test
    void noBitsOfAPeersOverflow() {
        for (int bits = 0; bits <= 0xffff; bits++) {
            assertThat(TimeLeft.decode(bits)).isBetween(0L, Long.MAX_VALUE / 2);
        }
    }
}

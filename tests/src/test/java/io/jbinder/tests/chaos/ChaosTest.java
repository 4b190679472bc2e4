package io.jbinder.tests.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ChaosTest {
    @Test
    @Timeout(300)
    void callsSurviveKillsAndStops() throws Exception {
        Chaos.Figures figures = Chaos.run(6, 100_000, 1, progress -> {});

        assertThat(figures.kills()).containsOnlyKeys(Role.MANAGER, Role.SERVER, Role.MIDDLEMAN, Role.CLIENT);
        assertThat(figures.counts())
                .allSatisfy(
                        (count, total) -> assertThat(total).as(count.meaning).isPositive());
    }
}

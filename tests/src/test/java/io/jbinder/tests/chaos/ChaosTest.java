package io.jbinder.tests.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ChaosTest {
    @Test
    @Timeout(300)
    void callsSurviveKillsAndStops() throws Exception {
        Chaos.Figures figures = Chaos.run(6, 20_000, 1, progress -> {});

        assertThat(figures.kills()).containsOnlyKeys(Role.MANAGER, Role.SERVER, Role.MIDDLEMAN, Role.CLIENT);
        assertThat(figures.shutdowns()).isPositive();
        assertThat(figures.fullHeaps()).isPositive();
        assertThat(Ledger.Count.ORDINARY)
                .allSatisfy(count -> assertThat(figures.counts().get(count))
                        .as(count.meaning)
                        .isPositive());
        assertThat(figures.counts().get(Ledger.Count.DEAD)).isPositive();
    }
}

package io.jbinder.engine.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class YieldGaugeTest {
    private final YieldGauge gauge = new YieldGauge();

    @Test
    void aSlowSystemCallIsNoSwitch() {
        assertThat(gauge.switched(1_430)).isFalse();
        assertThat(gauge.switched(0)).isFalse();
        assertThat(gauge.switched(1_630)).isFalse();
        assertThat(gauge.switched(4_000)).isTrue();
    }

    @Test
    void theSameTimeIsASwitchWhereSystemCallsAreQuick() {
        assertThat(gauge.switched(250)).isFalse();
        assertThat(gauge.switched(900)).isFalse();
        assertThat(gauge.switched(1_430)).isTrue();
    }

    @Test
    void aCoreThatIsSharedFromTheStartIsSeen() {
        assertThat(gauge.switched(12_000)).isTrue();
        assertThat(gauge.switched(12_000)).isTrue();
    }

    @Test
    void oneLoneYieldCorrectsQuickSwitchesThatCameFirst() {
        gauge.switched(2_000);
        gauge.switched(250);
        assertThat(gauge.switched(2_000)).isTrue();
    }
}

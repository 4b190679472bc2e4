package io.jbinder.servicemanager.internal.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeoutsTest {
    private static final String PROPERTY = "jbinder.managerWaitMs";

    @AfterEach
    void clear() {
        System.clearProperty(PROPERTY);
    }

    @Test
    void aPropertyReplacesItsDefault() {
        assertThat(Timeouts.managerWait()).isEqualTo(Duration.ofSeconds(5));
        System.setProperty(PROPERTY, " 0250");
        assertThat(Timeouts.managerWait()).isEqualTo(Duration.ofMillis(250));
        assertThat(Timeouts.bind()).isEqualTo(Duration.ofSeconds(20));
    }

    @ParameterizedTest
    @ValueSource(strings = {"30s", "", "-1", "9223372036854775807"})
    void aBadValueIsNamed(String value) {
        System.setProperty(PROPERTY, value);
        assertThatIllegalArgumentException()
                .isThrownBy(Timeouts::managerWait)
                .withMessageStartingWith("-Djbinder.managerWaitMs=" + value + ": expected a whole number");
    }
}

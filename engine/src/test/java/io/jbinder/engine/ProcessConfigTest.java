package io.jbinder.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;

class ProcessConfigTest {
    @Test
    void propertiesReplaceTheDefaults() {
        Settings settings = read(Map.of(
                "jbinder.wait",
                " Block",
                "jbinder.dispatch",
                "direct",
                "jbinder.regionSize",
                "16M",
                "jbinder.callTimeoutMs",
                "250",
                "jbinder.copyOnReceive",
                "true"));
        assertThat(settings.waitMode).isEqualTo(ProcessConfig.WaitMode.BLOCK);
        assertThat(settings.dispatch).isEqualTo(ProcessConfig.Dispatch.DIRECT);
        assertThat(settings.regionSize).isEqualTo(16_777_216);
        assertThat(settings.callTimeout).isEqualTo(Duration.ofMillis(250));
        assertThat(settings.copyOnReceive).isTrue();
        assertThat(settings.maxThreads).isEqualTo(15);
    }

    @Test
    void aBadValueIsNamedWithWhatWasExpected() {
        assertThatThrownBy(() -> read(Map.of("jbinder.wait", "busy")))
                .hasMessage("-Djbinder.wait=busy: expected one of [adaptive, spin, block]");
        for (String size : List.of("", "4 MB", "2g", "k")) {
            assertThatThrownBy(() -> read(Map.of("jbinder.regionSize", size)))
                    .hasMessageContaining("expected a whole number");
        }
        ProcessConfig defaults = ProcessConfig.defaults();
        assertThatThrownBy(() -> defaults.withRegionSize(1000))
                .hasMessage("regionSize must be from 65536 to 1073741824, not 1000");
        assertThatThrownBy(() -> defaults.withRegionSize(100_001)).hasMessageContaining("multiple of 8");
        assertThatThrownBy(() -> defaults.withMaxThreads(-1)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> defaults.withCallTimeout(Duration.ofSeconds(-1)))
                .isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void onlyASizeTakesASuffix() {
        assertThatThrownBy(() -> read(Map.of("jbinder.callTimeoutMs", "5m")))
                .hasMessage("-Djbinder.callTimeoutMs=5m: expected a whole number with no unit, up to 2147483647");
    }

    @Test
    void aChangeLeavesTheOriginalAlone() {
        ProcessConfig original = ProcessConfig.defaults();
        assertThat(original.withMaxThreads(3).maxThreads()).isEqualTo(3);
        assertThat(original.maxThreads()).isEqualTo(15);
    }

    private static Settings read(Map<String, String> values) {
        Properties properties = new Properties();
        properties.putAll(values);
        return Settings.from(properties);
    }
}

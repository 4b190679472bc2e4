package io.jbinder.perf.internal.run;

import java.util.Optional;
import java.util.stream.Stream;

/** JMH's benchmark modes. */
public enum Mode {
    THROUGHPUT("thrpt", "Throughput"),
    AVERAGE_TIME("avgt", "AverageTime"),
    SAMPLE_TIME("sample", "SampleTime"),
    SINGLE_SHOT("ss", "SingleShotTime");

    private final String label;
    private final String longLabel;

    Mode(String label, String longLabel) {
        this.label = label;
        this.longLabel = longLabel;
    }

    public static Optional<Mode> named(String name) {
        return Stream.of(values())
                .filter(mode -> mode.label.equalsIgnoreCase(name) || mode.longLabel.equalsIgnoreCase(name))
                .findFirst();
    }

    public static Mode from(Json json) {
        return named(json.text()).orElseThrow(() -> json.bad("is '" + json.text() + "', which is no JMH mode"));
    }

    public String label() {
        return label;
    }
}

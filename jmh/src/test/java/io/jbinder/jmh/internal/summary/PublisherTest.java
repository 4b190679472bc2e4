package io.jbinder.jmh.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.RunInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublisherTest {
    private static final String PEERS = """
            {"format": 1, "pairs": [{"title": "Echo", "benchmark": "EchoBenchmark.call:transport=jbinder",
              "peer": ":transport=aeron", "peerName": "Aeron IPC", "target": 1, "headline": true}]}
            """;

    @TempDir
    Path checkout;

    @TempDir
    Path run;

    private Path manual;

    @BeforeEach
    void writeManual() throws IOException {
        manual = Files.createDirectory(checkout.resolve("docs")).resolve("performance.md");
        Files.writeString(manual, "Before\n" + Publisher.BEGIN + "\nstale\n" + Publisher.END + "\nAfter\n");
    }

    @Test
    void replacesTheTablesAndStoresTheRunWithoutLocalPaths() throws IOException {
        RunInfo.capture(checkout).write(run);
        Files.writeString(run.resolve("peers.json"), PEERS);
        Files.writeString(run.resolve("round-001.json"), "[" + entry("jbinder", 300) + "," + entry("aeron", 400) + "]");

        Publisher.publish(run, checkout);

        String page = Files.readString(manual);
        assertThat(page)
                .startsWith("Before\n")
                .endsWith("After\n")
                .contains("0.75x", "300 ns")
                .doesNotContain("stale");
        assertThat(checkout.resolve("docs/ratios.svg")).content().contains("<svg");
        Path stored = checkout.resolve("perf-reports/results");
        assertThat(stored.resolve("round-001.json"))
                .content()
                .contains("-Xmx1g")
                .doesNotContain("/somewhere");

        Publisher.publish(stored, checkout);
        assertThat(manual).hasContent(page);
    }

    @Test
    void aBadRunChangesNothing() throws IOException {
        Files.writeString(run.resolve("round-001.json"), "[{");
        assertThatThrownBy(() -> Publisher.publish(run, checkout)).isInstanceOf(BadInputException.class);
        assertThat(manual).content().contains("stale");
        assertThat(checkout.resolve("perf-reports")).doesNotExist();
    }

    private static String entry(String transport, int ns) {
        return """
                {"benchmark": "a.EchoBenchmark.call", "mode": "avgt", "params": {"transport": "%s", "size": "64"},
                 "jvm": "/somewhere/java", "jvmArgs": ["-Xmx1g", "-Djava.io.tmpdir=/somewhere"],
                 "primaryMetric": {"score": %d, "scoreUnit": "ns/op", "rawData": [[%2$d]]}}
                """.formatted(transport, ns);
    }
}

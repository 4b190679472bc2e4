package io.jbinder.jmh.internal.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.jmh.internal.meter.CallProfiler;
import io.jbinder.perf.internal.read.RunReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class PlainJarIT {
    @Test
    void runsWithNoOptionForTheJvm(@TempDir Path folder) throws Exception {
        Path jar = Path.of(System.getProperty("benchmarks.jar", "none"));
        assumeTrue(Files.exists(jar), "the jar is built by mvn package, without -Dquick");
        Path results = folder.resolve("results.json");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.io.tmpdir=" + folder,
                "-XX:TieredStopAtLevel=1",
                "-jar",
                jar.toString(),
                "-prof",
                CallProfiler.class.getName(),
                "-rff",
                results.toString()));
        command.addAll(
                List.of("EchoBenchmark -p transport=jbinder,aeron -f 1 -wi 0 -i 1 -foe true -rf json".split(" ")));

        Process jmh = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(jmh.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(jmh.waitFor()).as(output).isZero();
        assertThat(RunReader.read(results).results().values())
                .hasSize(2)
                .allSatisfy(result -> assertThat(result.metrics()).containsKeys("p50", "cpu", "gc.alloc.rate.norm"));
    }
}

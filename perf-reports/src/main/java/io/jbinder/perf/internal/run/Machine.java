package io.jbinder.perf.internal.run;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** The kind of machine. It has no host name, because a CI runner gets a new one every time. */
public record Machine(String cpu, int cores, String os, String arch) {
    public static Machine current() {
        var system = ManagementFactory.getOperatingSystemMXBean();
        return new Machine(cpuModel(), system.getAvailableProcessors(), system.getName(), system.getArch());
    }

    static Machine from(Json json) {
        return new Machine(
                json.get("cpu").text(),
                json.get("cores").integer(),
                json.get("os").text(),
                json.get("arch").text());
    }

    public String describe() {
        return cpu + ", " + cores + (cores == 1 ? " core, " : " cores, ") + os + " " + arch;
    }

    private static String cpuModel() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            // ARM kernels give a part number and no model name.
            return lines.filter(line -> line.startsWith("model name") || line.startsWith("CPU part"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse("unknown CPU");
        } catch (IOException notLinux) {
            return Objects.requireNonNullElse(System.getenv("PROCESSOR_IDENTIFIER"), "unknown CPU");
        }
    }
}

package io.jbinder.cli.internal.manager;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;

/** One JSON object with an entry for each service. */
final class JsonDumpOutput implements DumpOutput {
    private static final int MAX_DUMP_BYTES = 64 << 20;

    private final CommandLine command;
    private final boolean binary;
    private final Map<String, Map<String, Object>> services = new LinkedHashMap<>();
    private final ByteArrayOutputStream dump = new ByteArrayOutputStream();
    private Map<String, Object> current = new HashMap<>();

    JsonDumpOutput(CommandLine command, boolean binary) {
        this.command = command;
        this.binary = binary;
    }

    @Override
    public void list(List<String> names, Set<String> skipped) {
        names.forEach(this::entry);
        names.stream().filter(skipped::contains).forEach(name -> entry(name).put("skipped", true));
    }

    @Override
    public void missing(String name) {
        failed(name, "not found");
    }

    @Override
    public void begin(String name) {
        current = entry(name);
        dump.reset();
    }

    @Override
    public void fact(String key, Object value, String text) {
        current.put(key, value);
    }

    @Override
    public void line(String text) {
        dump.writeBytes((text + "\n").getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void copy(InputStream in) throws IOException {
        byte[] buffer = new byte[8192];
        for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
            if (dump.size() + count > MAX_DUMP_BYTES) {
                throw new IllegalStateException(
                        "the dump is larger than the " + (MAX_DUMP_BYTES >> 20) + " MiB that --json holds");
            }
            dump.write(buffer, 0, count);
        }
    }

    @Override
    public void timedOut(String name, Duration timeout) {
        failed(name, "timed out after " + timeout.toMillis() + " ms");
    }

    @Override
    public void failed(String name, String cause) {
        entry(name).put("error", cause);
    }

    @Override
    public void end(String name, Duration elapsed) {
        if (dump.size() > 0) {
            current.put(
                    binary ? "dumpBase64" : "dump",
                    binary ? dump.toByteArray() : dump.toString(StandardCharsets.UTF_8));
        }
        current.put("durationMs", elapsed.toMillis());
    }

    @Override
    public void finish() {
        command.getOut().println(Json.of(Map.of("services", services.values())));
    }

    private Map<String, Object> entry(String name) {
        return services.computeIfAbsent(name, first -> new LinkedHashMap<>(Map.of("name", name)));
    }
}

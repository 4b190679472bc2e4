package io.jbinder.perf.internal.ab;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** The file that takes a child's output, which is shown only if the child fails. */
record Log(Path file) {
    private static final int LINES_SHOWN = 30;
    private static final int BYTES_READ = 16 << 10;

    void showEnd(Consumer<String> progress) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(Math.max(0, Files.size(file) - BYTES_READ));
            List<String> lines = new String(in.readNBytes(BYTES_READ), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank())
                    .toList();
            lines.stream()
                    .skip(Math.max(0, lines.size() - LINES_SHOWN))
                    .forEach(line -> progress.accept(line.replace("\t", "    ")));
        }
    }
}

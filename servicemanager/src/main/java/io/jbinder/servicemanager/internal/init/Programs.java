package io.jbinder.servicemanager.internal.init;

import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds programs on the manager's PATH. Given a bare name, a program that starts another would use the service's. */
final class Programs {
    private Programs() {}

    static Optional<File> locate(String program) {
        Stream<File> candidates = program.contains("/")
                ? Stream.of(new File(program))
                : Arrays.stream(System.getenv()
                                .getOrDefault("PATH", "/usr/bin:/bin")
                                .split(":", -1))
                        .map(folder -> new File(folder.isEmpty() ? "." : folder, program));
        return candidates.filter(file -> file.isFile() && file.canExecute()).findFirst();
    }

    static String require(String program) throws IOException {
        return locate(program)
                .orElseThrow(() -> new IOException(
                        program + " is not an executable file" + (program.contains("/") ? "" : " on the PATH")))
                .getPath();
    }
}

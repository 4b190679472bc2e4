package io.jbinder.cli.internal.manager;

import io.jbinder.engine.Driver;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Which world a command joins. */
final class DirectoryOption {
    @Option(
            names = "--dir",
            paramLabel = "DIR",
            scope = CommandLine.ScopeType.INHERIT,
            description = "The driver's directory. Default: $JBINDER_DIR, else a private one for this user.")
    @Nullable
    Path directory;

    Driver driver() {
        return directory == null ? Driver.system() : Driver.at(directory);
    }
}

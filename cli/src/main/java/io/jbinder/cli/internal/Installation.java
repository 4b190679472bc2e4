package io.jbinder.cli.internal;

import io.jbinder.platform.internal.jvm.JvmFlags;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where the running command's files are. */
public final class Installation {
    private Installation() {}

    /** The checkout when the launcher started us, else the unpacked distribution. */
    public static Path home() {
        return Path.of(System.getProperty("jbinder.home", "")).toAbsolutePath();
    }

    /** The jars of the library and its dependencies, which the distribution keeps apart from those of the tools. */
    public static String libraryClassPath() throws IOException {
        Path parcelJar;
        try {
            parcelJar = Path.of(JvmFlags.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (URISyntaxException e) {
            throw new IOException("cannot locate the library: " + e.getMessage(), e);
        }
        Path folder = parcelJar.getParent();
        if (folder == null || !folder.endsWith("lib")) {
            throw new IOException("the library is not installed at " + parcelJar + "; run ./jbinder or bin/jbinder");
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(Path::toString)
                    .filter(name -> name.endsWith(".jar"))
                    .sorted()
                    .collect(Collectors.joining(File.pathSeparator));
        }
    }
}

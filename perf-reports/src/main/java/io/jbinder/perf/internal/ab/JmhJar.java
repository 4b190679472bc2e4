package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.run.BadInputException;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A jar that holds benchmarks and JMH, or names them in its manifest.
 *
 * @param name as the user gave it
 * @param workingFolder where its benchmarks run
 * @param commit what it was built from, if that is known
 */
record JmhJar(
        String name,
        Path file,
        Path workingFolder,
        @Nullable String commit) {

    /** A jar that the user has built, to be run in {@code workingFolder}. */
    static JmhJar given(String name, Path workingFolder) throws IOException {
        return new JmhJar(name, workingFolder.resolve(name), workingFolder, null).checked();
    }

    JmhJar checked() throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException("'" + name + "' is no jar file; a commit or a folder needs --build and --jar");
        }
        if (file.toString().contains(File.pathSeparator)) {
            throw new BadInputException(file + ": a class path cannot hold a '" + File.pathSeparator + "'");
        }
        // It loads nothing, but follows the manifest's Class-Path as the JVM will.
        try (URLClassLoader jar = new URLClassLoader(new URL[] {file.toUri().toURL()}, null)) {
            if (jar.findResource("META-INF/BenchmarkList") == null) {
                throw new BadInputException(file + ": not a jar of JMH benchmarks: it has no META-INF/BenchmarkList");
            }
            if (jar.findResource("org/openjdk/jmh/runner/Runner.class") == null) {
                throw new BadInputException(file + ": JMH is not in it; give the jar that holds the dependencies too");
            }
        }
        return this;
    }
}

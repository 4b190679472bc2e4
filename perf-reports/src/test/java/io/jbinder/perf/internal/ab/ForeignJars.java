package io.jbinder.perf.internal.ab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes jars of the benchmarks in foreign/Foreign.java, with one of the JMH versions that the build has copied. */
final class ForeignJars {
    private final Path classes;
    private final List<Path> libraries;

    ForeignJars(String jmh, Path folder) throws IOException {
        classes = Files.createDirectories(folder.resolve(jmh));
        try (Stream<Path> own = Files.list(Path.of("target/foreign", jmh));
                Stream<Path> shared = Files.list(Path.of("target/foreign/shared"))) {
            libraries = Stream.concat(own, shared).map(Path::toAbsolutePath).toList();
        }
        // Old generators use an annotation that the JDK has dropped.
        Path dropped = Files.writeString(
                folder.resolve("Generated.java"),
                "package javax.annotation; public @interface Generated { String value(); }");
        // In this JVM, the generator would meet our own JMH.
        String[] command = {
            Path.of(System.getProperty("java.home"), "bin", "javac").toString(),
            "-J-XX:TieredStopAtLevel=1",
            "-nowarn",
            "-processor",
            "org.openjdk.jmh.generators.BenchmarkProcessor",
            "-cp",
            libraries.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)),
            "-d",
            classes.toString(),
            "src/test/resources/foreign/Foreign.java",
            dropped.toString()
        };
        Process javac = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(javac.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(javac.onExit().join().exitValue()).as(output).isZero();
    }

    /** The jar lists the named benchmarks alone. */
    Path write(Path jar, String side, Path journal, String benchmarks) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes()
                .put(
                        Attributes.Name.CLASS_PATH,
                        libraries.stream().map(it -> it.toUri().toString()).collect(Collectors.joining(" ")));
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
                Stream<Path> files = Files.walk(classes)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                out.putNextEntry(new JarEntry(classes.relativize(file).toString()));
                out.write(file.endsWith("BenchmarkList") ? only(benchmarks, file) : Files.readAllBytes(file));
            }
            for (var text : Map.of("side", side, "journal", journal.toString()).entrySet()) {
                out.putNextEntry(new JarEntry(text.getKey()));
                out.write(text.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return jar;
    }

    private static byte[] only(String benchmarks, Path list) throws IOException {
        return Files.readAllLines(list).stream()
                .filter(line -> line.matches(".*(" + benchmarks + ").*"))
                .collect(Collectors.joining("\n", "", "\n"))
                .getBytes(StandardCharsets.UTF_8);
    }
}

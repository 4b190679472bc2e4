package io.jbinder.cli.internal.aidl;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.cli.internal.Main;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AidlCommandTest {
    @TempDir
    Path root;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void compilesWithImportsAndAVersion() throws IOException {
        Files.writeString(
                Files.createDirectories(root.resolve("lib/q")).resolve("P.aidl"), "package q; parcelable P {}");
        Path input = Files.writeString(root.resolve("IA.aidl"), "package p; import q.P; interface IA { P get(); }");

        assertThat(run("-I" + root.resolve("lib"), "-o", root.resolve("gen"), "--interface-version", 4, input))
                .isZero();

        assertThat(root.resolve("gen/p/IA.java")).content().contains("P get()", "VERSION = 4;");
        assertThat(out + "" + err).isEmpty();
    }

    @Test
    void reportsEveryErrorAndWritesNothing() throws IOException {
        Path good = Files.writeString(root.resolve("A.aidl"), "parcelable A {}");
        Path bad = Files.writeString(root.resolve("B.aidl"), "parcelable B {\n  int x = ;\n}");

        assertThat(run("-o", root.resolve("gen"), good, bad, root.resolve("C.aidl")))
                .isOne();

        assertThat(err.toString().lines())
                .containsExactly(
                        bad + ":2:11: error: expected a value, found ';'",
                        "  int x = ;",
                        "          ^",
                        root.resolve("C.aidl") + ": error: cannot read: no such file",
                        "2 errors");
        assertThat(root.resolve("gen")).doesNotExist();
    }

    @Test
    void wrongUsageExitsWithTwo() {
        assertThat(run("A.aidl")).isEqualTo(2);
        assertThat(run("-o", root, "--interface-version=-1", "A.aidl")).isEqualTo(2);
    }

    @Test
    void printsTheProcessorPath() {
        assertThat(run("--processor-path")).isZero();
        assertThat(out.toString().strip().split(File.pathSeparator))
                .hasSize(3)
                .allMatch(entry -> Files.exists(Path.of(entry)));
    }

    private int run(Object... args) {
        return Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Stream.concat(Stream.of("aidl"), Stream.of(args).map(String::valueOf))
                        .toArray(String[]::new));
    }
}

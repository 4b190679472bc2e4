package io.jbinder.cli.internal.aidl;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.cli.internal.Outcome;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AidlCommandTest {
    @TempDir
    Path root;

    @Test
    void compilesWithImportsAndAVersion() throws IOException {
        Files.writeString(
                Files.createDirectories(root.resolve("lib/q")).resolve("P.aidl"), "package q; parcelable P {}");
        Path input = Files.writeString(root.resolve("IA.aidl"), "package p; import q.P; interface IA { P get(); }");

        assertThat(run("-I" + root.resolve("lib"), "-o", root.resolve("gen"), "--interface-version", 4, input))
                .isEqualTo(new Outcome(0, "", ""));

        assertThat(root.resolve("gen/p/IA.java")).content().contains("P get()", "VERSION = 4;");
    }

    @Test
    void readsSeveralFilesOfDeclarations() throws IOException {
        Path one = Files.writeString(root.resolve("one"), "parcelable q.P;");
        Path two = Files.writeString(root.resolve("two"), "interface r.IB;");
        Path input = Files.writeString(root.resolve("IA.aidl"), "interface IA { P get(IB b); }");

        assertThat(run("-p" + one, "-p", two, "-o", root.resolve("gen"), input)).isEqualTo(new Outcome(0, "", ""));

        assertThat(root.resolve("gen/IA.java")).content().contains("import q.P;", "import r.IB;");
    }

    @Test
    void reportsEveryErrorAndWritesNothing() throws IOException {
        Path good = Files.writeString(root.resolve("A.aidl"), "parcelable A {}");
        Path bad = Files.writeString(root.resolve("B.aidl"), "parcelable B {\n  int x = ;\n}");

        Outcome outcome = run("-o", root.resolve("gen"), good, bad, root.resolve("C.aidl"));

        assertThat(outcome.status()).isOne();
        assertThat(outcome.err().lines())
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
        assertThat(run("A.aidl").status()).isEqualTo(2);
        assertThat(run("-o", root, "--interface-version=-1", "A.aidl").status()).isEqualTo(2);
    }

    @Test
    void printsTheProcessorPath() {
        Outcome outcome = run("--processor-path");
        assertThat(outcome.status()).isZero();
        assertThat(outcome.out().strip().split(File.pathSeparator))
                .hasSize(3)
                .allMatch(entry -> Files.exists(Path.of(entry)));
    }

    private static Outcome run(Object... args) {
        return Outcome.of(Stream.concat(Stream.of("aidl"), Stream.of(args)).toArray());
    }
}

package io.jbinder.aidl.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.aidl.support.Javac;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class ErrorsTest {
    @TempDir
    Path root;

    @ParameterizedTest
    @CsvFileSource(resources = "mistakes.tsv", delimiter = '\t', quoteCharacter = '`')
    void oneMistakeIsOneErrorAtItsPlace(String marked, String message) throws IOException {
        String source = marked.replace("§", "");
        int before = marked.indexOf('§');

        List<String> report = errorsIn(source).lines().toList();

        assertThat(report).hasSize(4).endsWith(source, " ".repeat(before) + "^", "1 error");
        assertThat(report.get(0))
                .startsWith("A.aidl:1:" + (before + 1) + ": error: ")
                .contains(message);
        assertThat(root.resolve("out")).doesNotExist();
    }

    @Test
    void aRunReportsAllItsErrorsAndNoFollowers() throws IOException {
        Workspace workspace = new Workspace(root)
                .file("in/p/A.aidl", """
                        package p;
                        import q.Gone;
                        interface A {
                            const int LOST = 1 +;
                            const int USES = LOST;
                            void first(Gone gone)
                            void second(int a int b);
                        \tNowhere third();
                        }
                        """)
                .file("in/p/B.aidl", "package p;\nenum B { X Y }\n")
                .file("in/p/Fine.aidl", "package p; parcelable Fine { B b; }");

        assertThat(workspace.errors()).isEqualTo("""
                p/A.aidl:2:8: error: cannot find q.Gone; expected it in q/Gone.aidl under an include directory
                import q.Gone;
                       ^
                p/A.aidl:4:25: error: expected a value, found ';'
                    const int LOST = 1 +;
                                        ^
                p/A.aidl:6:26: error: expected ';' before 'void'
                    void first(Gone gone)
                                         ^
                p/A.aidl:7:23: error: expected ',' or ')', found 'int'
                    void second(int a int b);
                                      ^
                p/A.aidl:8:2: error: unknown type 'Nowhere'; expected it in Nowhere.aidl of this package, in an \
                import, or as 'parcelable a.b.Nowhere;' in a file of declarations (-p)
                \tNowhere third();
                \t^
                p/B.aidl:2:12: error: expected ',', '=' or '}', found 'Y'
                enum B { X Y }
                           ^
                6 errors""");
        assertThat(workspace.out()).doesNotExist();
    }

    @Test
    void aReportHoldsNothingThatATerminalObeys() throws IOException {
        assertThat(errorsIn("interface A { \u001b[2J \u202e }"))
                .doesNotContain("\u001b", "\u202e")
                .contains("U+001B");
    }

    @Test
    void inputPastALimitIsRefused() throws IOException {
        assertThat(errorsIn("interface A { const int X = " + "(".repeat(50_000) + "1; }"))
                .contains("nested too deeply")
                .hasSizeLessThan(600);
        assertThat(errorsIn("parcelable A { " + "parcelable B { ".repeat(5000))).contains("nested too deeply");
        assertThat(errorsIn("parcelable A { " + "List<".repeat(5000))).contains("nested too deeply");
        assertThat(errorsIn("parcelable " + "A.".repeat(50_000) + "A;")).contains("nested too deeply");
        assertThat(errorsIn("parcelable A { int" + "[1]".repeat(33) + " a; }")).contains("32 dimensions");
        assertThat(errorsIn(" ".repeat((8 << 20) + 1))).contains("limit of 8 MiB");
        assertThat(errorsIn("#;\n".repeat(5000))).contains("more than 1000 errors");
        assertThat(errorsIn(constants(2000, "const int C%d = C%d;"))).contains("more than 200 levels");
        assertThat(errorsIn(constants(40, "const String C%d = C%2$d + C%2$d + \"x\";")
                        .replace("int C40 = 0", "String C40 = \"\"")))
                .contains("limited to 65534 bytes");
    }

    @Test
    void damagedFilesGiveAReportAndNeverACrash() throws IOException {
        Random random = new Random(5);
        List<Path> samples = Javac.filesBelow(Path.of("src/test/aidl"), ".aidl");
        int refused = 0;
        for (int i = 0; i < 600; i++) {
            List<String> tokens = new ArrayList<>(
                    List.of(Files.readString(samples.get(i % samples.size())).split("\\b|(?<=\\p{Punct})")));
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                tokens.set(
                        random.nextInt(tokens.size()),
                        random.nextBoolean() ? "" : tokens.get(random.nextInt(tokens.size())));
            }
            try {
                new Workspace(root).file("in/A.aidl", String.join("", tokens)).compile();
            } catch (CompilationException e) {
                assertThat(e.getMessage()).containsPattern("A\\.aidl:\\d+:\\d+: error: ");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(400);
    }

    private static String constants(int count, String format) {
        return IntStream.range(0, count)
                .mapToObj(i -> format.formatted(i, i + 1))
                .collect(Collectors.joining("\n", "interface A {", "const int C" + count + " = 0; }"));
    }

    private String errorsIn(String source) throws IOException {
        return new Workspace(root).file("in/A.aidl", source).errors();
    }
}

package io.jbinder.aidl.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.aidl.support.Javac;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompilerTest {
    private static final String CLEAN =
            "/** Café.\n * Two lines. */\npackage p;\n// naïve\n/** Größe. */\nparcelable A {\n  int a; // ü\n}\n";

    @TempDir
    Path root;

    @Test
    void constantExpressionsFollowAndroidsRules() throws Exception {
        Map<String, Object> expected = Map.ofEntries(
                Map.entry("int %s = 2 + 3 * 4 - 10 / 3 %% 2", 13),
                Map.entry("int %s = 0x0f ^ 0x33 & 0x99 | 1 << 8 >> 1", 0x9e),
                Map.entry("int %s = 0xffffffff", -1),
                Map.entry("int %s = -2147483648", Integer.MIN_VALUE),
                Map.entry("int %s = 1 << 31", Integer.MIN_VALUE),
                Map.entry("int %s = 8 << -1", 4),
                Map.entry("int %s = 10 - 3 - 2", 5),
                Map.entry("int %s = (1 || 1 && 0) + !0 + ~0 + (2 < 3 == true)", 2),
                Map.entry("int %s = 1_000 * E.Z + Other.N", 6002),
                Map.entry("int %s = 0" + " + 1".repeat(20_000), 20_000),
                Map.entry("long %s = 0xffffffffL", 0xffffffffL),
                Map.entry("long %s = 0xffffffffffffffff", -1L),
                Map.entry("byte %s = 0x80u8 / 2", (byte) -64),
                Map.entry("boolean %s = 1 != 2", true),
                Map.entry("char %s = '\\n'", '\n'),
                Map.entry("float %s = -1.5e3f", -1500f),
                Map.entry("double %s = 1 / 4.0", 0.25),
                Map.entry("String %s = \"a\\t\" + Other.S", "a\t\u00e9"));
        List<String> declarations = List.copyOf(expected.keySet());
        String constants = declarations.stream()
                .map(each -> "const " + each.formatted("C" + declarations.indexOf(each)) + ";\n")
                .collect(Collectors.joining());
        Workspace workspace = new Workspace(root)
                .file("in/A.aidl", "import q.Other; interface A { enum E { X = 4, Y, Z }\n" + constants + "}")
                .file(
                        "include/q/Other.aidl",
                        "package q; interface Other { const int N = 2; const String S = \"é\"; }");

        try (URLClassLoader loader = workspace.load()) {
            for (String declaration : declarations) {
                assertThat(loader.loadClass("A")
                                .getField("C" + declarations.indexOf(declaration))
                                .get(null))
                        .as("%.60s", declaration)
                        .isEqualTo(expected.get(declaration));
            }
        }
        assertThat(workspace.out().resolve("q")).as("imports are not compiled").doesNotExist();
    }

    @Test
    void commentsAndStringsStayText() throws Exception {
        String text = "\\u0022; int x; // $L $T %s */ \" \u2028 \uD83D\uDE00 \\é";
        Workspace workspace = new Workspace(root)
                .file("in/A.aidl", """
                /** C:\\users \\u002a/ class Injected {} /* $L {@code x} \\é
                 */
                @Descriptor("%1$s")
                @JavaPassthrough(annotation="@Deprecated(since=\\"a;)\\")")
                interface A {
                    /***\\
                    /* \\uuu002a\\u002f int y = 0; */
                    const String S = "%1$s";
                    /** Old. @deprecated use nothing */
                    @EnforcePermission("%1$s") void f();
                }
                """.formatted(text.replace("\\", "\\\\").replace("\"", "\\\"")));

        try (URLClassLoader loader = workspace.load()) {
            Class<?> type = loader.loadClass("A");
            assertThat(type.getFields())
                    .hasSize(2)
                    .allSatisfy(field -> assertThat(field.get(null)).isEqualTo(text));
            assertThat(type.getAnnotation(Deprecated.class).since()).isEqualTo("a;)");
            assertThat(type.getMethod("f").getAnnotation(Deprecated.class)).isNotNull();
        }
        assertThat(workspace.out().resolve("Injected.class")).doesNotExist();
        assertThat(workspace.out().resolve("A.java"))
                .content()
                .contains("Old. @deprecated use nothing", "$L {@code x}");
    }

    @Test
    void namesThatJavaCouldMistakeAreKeptApart() throws Exception {
        Workspace workspace = new Workspace(root)
                .file(
                        "in/p/Creator.aidl",
                        "package p; parcelable Creator { @nullable Creator next; Parcel Parcel; q.Parcel[] other; }")
                .file("in/p/Parcel.aidl", "package p; union Parcel { int value; Creator flags; char parcel; }")
                .file(
                        "in/q/Parcel.aidl",
                        "package q; @JavaDerive(equals=true) parcelable Parcel { int size; enum Binder { toString } }")
                .file(
                        "in/p/Box.aidl",
                        "package p; @JavaOnlyImmutable union Box<T> { List raw; Map map; CharSequence text; }")
                .file("in/p/DeathRecipient.aidl", """
                        package p;
                        import q.Parcel.Binder;
                        import android.os.ParcelFileDescriptor;
                        interface DeathRecipient {
                            DeathRecipient data(int data, int reply, int code, int result, int remote, Binder Binder);
                            Creator[2][1] f(out Creator Creator, inout List<Box<int>> boxes, out Box<String>[] more);
                            void g(inout ParcelFileDescriptor a, in FileDescriptor[] b, out IBinder[] c, out List d);
                        }
                        """);
        try (URLClassLoader loader = workspace.load()) {
            assertThat(loader.loadClass("p.Creator").getField("next").getType().getName())
                    .isEqualTo("p.Creator");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "UTF-8 bom",
                "UTF-8 crlf",
                "UTF-8 cr",
                "UTF-16LE bom crlf",
                "UTF-16BE bom",
                "UTF-16LE",
                "UTF-16BE",
                "UTF-32LE bom",
                "UTF-32BE bom",
                "windows-1252 crlf"
            })
    void anyEncodingCompilesLikeACleanFile(String form) throws Exception {
        String text = (form.contains("bom") ? "\uFEFF" : "")
                + CLEAN.replace("\n", form.endsWith("crlf") ? "\r\n" : form.endsWith("cr") ? "\r" : "\n");
        Path clean = new Workspace(root.resolve("clean"))
                .file("in/A.aidl", CLEAN)
                .compile()
                .get(0);

        List<Path> other = new Workspace(root)
                .file("in/A.aidl", text.getBytes(Charset.forName(form.split(" ")[0])))
                .compile();

        assertThat(other.get(0)).hasSameBinaryContentAs(clean).content().contains("Gr\\u00f6\\u00dfe.");
    }

    @Test
    void legacyBytesInAStringAreNotGuessed() throws IOException {
        byte[] source = "interface A { const String S = \"é\"; }".getBytes(StandardCharsets.ISO_8859_1);
        assertThat(new Workspace(root).file("in/A.aidl", source).errors())
                .startsWith("A.aidl:1:32:")
                .contains("save the file as UTF-8");
    }

    @Test
    void aFailedWriteLeavesEverythingAsItWas() throws IOException {
        Workspace workspace = new Workspace(root)
                .file("in/a/A.aidl", "package a.deep; parcelable A {}")
                .file("in/b/B.aidl", "package b; parcelable B {}")
                .file("out/b/B.java", "// mine");

        assertThat(workspace.errors()).contains("B.java is in the way");

        assertThat(workspace.out().resolve("a")).doesNotExist();
        assertThat(Javac.filesBelow(workspace.out(), ""))
                .singleElement()
                .satisfies(file -> assertThat(file).hasContent("// mine"));
    }

    @Test
    void anUnchangedFileKeepsItsDate() throws Exception {
        Workspace workspace = new Workspace(root).file("in/A.aidl", CLEAN);
        Path file = Files.setLastModifiedTime(workspace.compile().get(0), FileTime.fromMillis(0));
        workspace.compile();
        assertThat(Files.getLastModifiedTime(file).toMillis()).isZero();
        workspace.file("in/A.aidl", CLEAN.replace("int a", "int b")).compile();
        assertThat(file).content().contains("int b;");
    }
}

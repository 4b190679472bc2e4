package io.jbinder.aidl.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.parcel.Bundle;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClassLimitsTest {
    @TempDir
    Path root;

    /** javac takes the first count, and would refuse the second. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            parcelable A {§}                        | int f%d;     | 4050  | 4150  | code too large, at 'readFromParcel'
            parcelable A { int[] a = {§}; }         | 1,           | 10900 | 11000 | code too large, at 'A'
            @Backing(type="long") enum A {§}        | V%d,         | 21800 | 21900 | too many constants
            interface A { void f(§long a); }        | long a%d,    | 126   | 127   | too many parameters
            interface A { void f(§int a); }         | int a%d,     | 253   | 254   | too many parameters
            @JavaOnlyImmutable parcelable A {§}     | double f%d;  | 127   | 128   | too many fields
            """)
    void whatFitsAClassFileCompilesAndWhatDoesNotIsAnError(
            String frame, String item, int fits, int tooMany, String cause) throws Exception {
        assertThat(repeating(frame, item, tooMany).errors())
                .startsWith("A.aidl:1:")
                .contains(cause)
                .endsWith("1 error");
        assertThat(root.resolve("out")).doesNotExist();

        repeating(frame, item, fits).load().close();
    }

    @Test
    void aNameIsLimitedToo() throws Exception {
        assertThat(repeating("parcelable A { int §; }", "x", 66_000).errors())
                .contains("too long for the constant pool");
    }

    /** As one expression, each of these methods would overflow javac's stack. */
    @Test
    void derivedMethodsTakeAnyNumberOfFields() throws Exception {
        String frame = "@JavaDerive(toString=true, equals=true) parcelable A {§}";
        try (URLClassLoader loader = repeating(frame, "Bundle f%d;", 1000).load()) {
            Class<?> type = loader.loadClass("A");
            Object value = type.getConstructor().newInstance();
            Object other = type.getConstructor().newInstance();
            assertThat(value).isEqualTo(other);
            assertThat(value.toString()).startsWith("A{f0: null, f1: null, ").endsWith(", f999: null}");
            type.getField("f999").set(other, new Bundle());
            assertThat(value).isNotEqualTo(other);
        }
    }

    /** Javac finds a limit only in code that has no other error. */
    @Test
    void theTypesAndAnnotationsThatItUsesNeedNotExistYet() throws Exception {
        String frame = """
                package p;
                import q.Outer.Inner;
                @JavaPassthrough(annotation="@not.Here(a = 1)")
                interface A {
                    @nullable Inner f(out Inner a, in List<q.Box<q.I>> b, in Map<String, q.U> c, in Bundle d);
                    @JavaDerive(toString=true)
                    parcelable P { q.E E = q.E.BIG; q.U.Tag tag = q.U.Tag.a; q.I.Small[] a = {§}; }
                }
                """;
        Workspace workspace = repeating(frame, "q.I.Small.X,", 11_000)
                .file("framework.aidl", "parcelable q.Outer.Inner; parcelable q.Box<T>;")
                .file("include/q/I.aidl", "package q; interface I { enum Small { X } }")
                .file("include/q/U.aidl", "package q; union U { int a; }")
                .file(
                        "include/q/E.aidl",
                        "package q; @JavaDerive(toString=true) @Backing(type=\"long\") enum E { BIG = 1L << 40 }");
        assertThat(workspace.errors()).contains("code too large, at 'P'").endsWith("1 error");
    }

    @Test
    void codeForSlotsIsLeftOutBeforeItMakesAStubTooLarge() throws Exception {
        repeating("interface A {§}", "void m%d();", 1001).compile();
        assertThat(Files.readString(root.resolve("out/A.java")))
                .contains("_m999(SlotReader", "_m1000(Parcel")
                .doesNotContain("_m1000(SlotReader");
    }

    private Workspace repeating(String frame, String item, int count) throws Exception {
        String items =
                IntStream.range(0, count).mapToObj(i -> item.formatted(i)).collect(Collectors.joining());
        return new Workspace(root).file("in/A.aidl", frame.replace("§", items));
    }
}

package io.jbinder.aidl.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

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
            parcelable A {§}                        | int f%d;     | 3200  | 3300  | bytes of code
            parcelable A { int[] a = {§}; }         | 1,           | 10800 | 11000 | the default values of A
            @Backing(type="long") enum A {§}        | V%d,         | 21500 | 21900 | names and constants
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
    void methodsAndNamesAreLimitedToo() throws Exception {
        // javac makes a table of the whole range of these ids.
        assertThat(repeating("interface A {§}", "void m%d() = %2$d;", 2700).errors())
                .contains("bytes of code");
        assertThat(repeating("parcelable A { int §; }", "x", 66_000).errors()).contains("has 66000 characters");
    }

    private Workspace repeating(String frame, String item, int count) throws Exception {
        String items = IntStream.range(0, count)
                .mapToObj(i -> item.formatted(i, 4 * i))
                .collect(Collectors.joining());
        return new Workspace(root).file("in/A.aidl", frame.replace("§", items));
    }
}

package io.jbinder.aidl.types;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.aidl.internal.processor.BinderInterfaceProcessor;
import io.jbinder.aidl.support.Javac;
import io.jbinder.aidl.support.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A type that cannot be carried whole is a compile error. */
class TypeErrorsTest {
    private static final String IMPORTS = "import io.jbinder.engine.*; import java.util.*; ";

    /** The members of an interface that has the method {@code C f()}, and the error that it gets. */
    private static final String CASES = """
            class C { private int a; public void setA(int a) {} } | its field a has no visible getter
            class C { private int a; int getA() { return a; } } | its field a has no visible setter or constructor
            class C { private long a; int getA() { return 0; } void setA(int a) {} } | no visible getter of type long
            class C { final List<String> a = new ArrayList<>(); } | its field a has no visible setter
            class B { private int a; } class C extends B {} | its field a has no visible getter
            class B { int a; } class C extends B { int a; } | two of its fields go by the name a
            class C { int millis; C(int seconds) {} } | expected a visible constructor
            class C { C() throws Exception {} } | expected a visible constructor
            class C { private C() {} } | expected a visible constructor
            class C { private int a; int a() { return a; } C a(int a) { return null; } } | has no visible setter
            class C extends Date {} | inherits from java.util.Date would be lost
            class C { transient int a; private void writeObject(java.io.ObjectOutputStream o) {} } | may hold state
            class O { class N {} } record C(O.N n) {} | make it static
            abstract class C {} | name an adapter in @TypeAdapters
            sealed class C {} final class D extends C {} | a sealed class must be abstract
            class C { Object a; } | in C.a: java.lang.Object cannot cross
            class G<T> { G<List<T>> g; } record C(G<String> g) {} | grow without end
            record C(List<? super String> a) {} | expected a concrete type
            record C(TreeMap<String, String> a) {} | java.util.TreeMap<java.lang.String,java.lang.String> cannot cross
            @TypeAdapters(C.class) class C { int toWire(C c) { return 0; } } | static method toWire
            @TypeAdapters(C.class) class C { static int toWire(C c) { return 0; } } | static method fromWire
            @TypeAdapters(C.class) class C { TO(long) FROM(int) } | fromWire to take long and return
            @TypeAdapters(C.class) class C { TO(Thread) FROM(Thread) } | C.toWire: java.lang.Thread cannot cross
            @TypeAdapters(C.class) class C { TO(List<C>) FROM(List<C>) } | leads back to it
            @TypeAdapters({C.class, A.class}) class C { TO(int) FROM(int) } class A { TO(int) FROM(int) } | adapt it
            """;

    @TempDir
    Path tree;

    @Test
    void eachGetsAnErrorThatNamesTheCause() throws IOException {
        List<String[]> cases = CASES.lines().map(line -> line.split(" \\| ")).toList();
        StringBuilder source = new StringBuilder();
        for (String[] each : cases) {
            String members = each[0].replaceAll("TO\\((.*?)\\)", "static $1 toWire(C c) { throw new Error(); }")
                    .replaceAll("FROM\\((.*?)\\)", "static C fromWire($1 wire) { return null; }");
            source.append("@BinderInterface interface I" + source.length() + " { " + members + " C f(); }\n");
        }
        List<String> errors = compile(source.toString(), "--release", "17");

        assertThat(errors).hasSameSizeAs(cases);
        for (int i = 0; i < cases.size(); i++) {
            assertThat(errors.get(i)).startsWith((i + 1) + ": ").contains(cases.get(i)[1]);
        }
    }

    @Test
    void aClassFileNeedsNamesUnlessTheTypesTellItsParametersApart(@TempDir Path library) throws IOException {
        Files.writeString(library.resolve("Api.java"), """
                public interface Api {
                    class Named { final int a; final int b; Named(int b, int a) { this.a = a; this.b = b; } }
                    class Typed { final int a; final long b; Typed(long b, int a) { this.a = a; this.b = b; } }
                }
                """);
        String source = "@BinderInterface interface I { Api.Typed f(); Api.Named g(); }";
        String classPath = library + File.pathSeparator + Jvm.CLASS_PATH;

        Javac.compile(library, "-proc:none");
        assertThat(compile(source, "-cp", classPath))
                .singleElement()
                .asString()
                .contains("Api.Named cannot cross", "compile it with -parameters");

        Javac.compile(library, "-proc:none", "-g");
        assertThat(compile(source, "-cp", classPath)).isEmpty();
        assertThat(tree.resolve("IStub.java")).content().containsIgnoringWhitespaces("new Api.Named(_b, _a)");
    }

    @Test
    void aKotlinPropertyThatKaptHidesIsNotDropped() throws IOException {
        Files.writeString(tree.resolve("Metadata.java"), "package kotlin; public @interface Metadata {}");
        assertThat(compile("""
                @kotlin.Metadata class C { int getDefault() { return 0; } void setDefault(int p0) {} }
                @BinderInterface interface I { C f(); }
                """))
                .singleElement()
                .asString()
                .contains("its property default has the name of a Java keyword");
    }

    @Test
    void namesOfLibraryClassesAreFreeToUse() throws IOException {
        assertThat(compile("""
                @TypeAdapters(I.Dates.class) interface Parent {}
                @BinderInterface
                public interface I extends Parent {
                    int StubSupport = 0, Instant = 1;
                    class Dates {
                        static long toWire(Date date) { return date.getTime(); }
                        static Date fromWire(long millis) { return new Date(millis); }
                    }
                    class Bean { public int value, end, parcel, depth, has_value; }
                    java.time.Instant f(int StubSupport, Bean bean, Date date);
                    ArrayList<String> g(List<? extends String> a, Optional<? extends String> b);
                }
                """, "-Xlint:all")).isEmpty();
    }

    private List<String> compile(String source, String... options) throws IOException {
        Files.writeString(tree.resolve("I.java"), IMPORTS + source);
        List<String> all = new ArrayList<>(List.of(options));
        all.addAll(List.of("-Xlint:-path", "-processor", BinderInterfaceProcessor.class.getName()));
        return Javac.compile(tree, all.toArray(String[]::new));
    }
}

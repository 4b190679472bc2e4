package io.jbinder.aidl.internal.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.jbinder.aidl.support.Javac;
import io.jbinder.aidl.support.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProcessorTest {
    private static final String IMPORTS =
            "import io.jbinder.engine.*; import java.util.*; import java.util.concurrent.*; ";

    @TempDir
    Path tree;

    /** A tilde starts a new line, and the error must be on line 2. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            interface I { void f(int a,~Thread t); } | java.lang.Thread cannot cross processes: expected a
            interface I {~Map<String, Object> f(); } | java.lang.Object cannot cross
            interface I { record R(List<Date> when) {}~R f(); } | in R.when: java.util.Date cannot cross
            interface I {~List<?> f(); } | expected a concrete type
            interface I {~List f(); } | expected its type arguments
            interface I { void f(~CompletableFuture<String> a); } | only the result of a method
            interface I { void f(~Runnable r); } | or @BinderInterface
            interface I { record G<T>(G<List<T>> g) {}~G<String> f(); } | grow without end
            interface I { sealed interface S {} non-sealed interface C extends S {}~S f(); } | I.C cannot cross
            interface I {~@Oneway int f(); } | expected void
            interface I {~<T> void f(); } | cannot be generic
            interface I { @MethodId(1) void f();~void g(); } | every method has an id or none
            interface I { @MethodId(1) void f();~@MethodId(1) void g(); } | f() already has the id 1
            interface I {~@MethodId(-1) void f(); } | expected an id from 0
            interface I {~@Oneway default void f() {} } | runs in the caller
            ~interface I extends Executor {} | in the inherited method execute
            ~interface I<T> {} | cannot be generic
            ~class I {} | is for interfaces
            interface I {~Missing f(); } | cannot find symbol
            """)
    void aMistakeIsAnErrorOnItsElement(String source, String message) throws IOException {
        assertThat(compile("@BinderInterface " + source.replace('~', '\n')))
                .singleElement()
                .asString()
                .startsWith("2: ")
                .contains(message);
        assertThat(tree.resolve("IStub.java")).doesNotExist();
    }

    @Test
    void typesMayComeFromClassFiles(@TempDir Path library) throws IOException {
        Files.writeString(library.resolve("Api.java"), IMPORTS + """
                public interface Api {
                    sealed interface Event {}
                    record Moved(int x, List<Event> causes) implements Event {}
                    enum Simple implements Event { ON { }, OFF }
                    @BinderInterface interface Listener { @Oneway void on(Event event); }
                }
                """);
        assertThat(Javac.compile(library, "-processor", BinderInterfaceProcessor.class.getName()))
                .isEmpty();

        assertThat(compile(
                        "@BinderInterface interface I extends Api.Listener { void add(Api.Listener other); }",
                        "-cp",
                        library + File.pathSeparator + Jvm.CLASS_PATH))
                .isEmpty();
        assertThat(tree.resolve("IStub.java")).content().contains("FLAG_ONEWAY", "value.causes()", "Api_ListenerStub");
    }

    @Test
    void everyUseOfABadTypeIsReported() throws IOException {
        assertThat(compile("@BinderInterface interface I { record R(Object o) {}\nR f();\nR g(); }"))
                .extracting(error -> error.substring(0, 2))
                .containsExactly("2:", "3:");
    }

    @Test
    void namesOfTheGeneratedCodeAndOfBinderAreFreeToUse() throws IOException {
        assertThat(compile("""
                @BinderInterface
                public interface I extends AutoCloseable {
                    record Parcel(int parcel, int value, int end, int depth, int flags, int _start) {}
                    record Proxy(DeathRecipient Parcel) {}
                    record DeathRecipient() {}
                    int DESCRIPTOR = 0;
                    Parcel transact(Proxy remote, int _data, int data, int reply, int DESCRIPTOR, int result);
                    @Deprecated void dump(int e);
                    CompletableFuture<List<Proxy>> later(int parcel, int result, int callback, DeathRecipient d);
                    @Override void close();
                    @Override String toString();
                    static void helper(Thread t) {}
                }
                """, "-Xlint:all")).isEmpty();
        assertThat(tree.resolve("IStub.class")).exists();
    }

    @Test
    void otherJdksCompileAllFixturesWithoutAWarning() throws Exception {
        Path home = Path.of(System.getProperty("java.home")).toRealPath();
        List<Path> others = new ArrayList<>();
        try (Stream<Path> siblings = Files.list(home.getParent())) {
            for (Path jdk : siblings.filter(each -> Files.isExecutable(each.resolve("bin/javac")))
                    .toList()) {
                Path release = jdk.resolve("release");
                boolean recent = Files.exists(release)
                        && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*");
                if (recent && !Files.isSymbolicLink(jdk) && !jdk.equals(home)) {
                    others.add(jdk);
                }
            }
        }
        assumeFalse(others.isEmpty(), "no second JDK beside " + home);
        // In another package, as the class path already has its stub.
        Files.writeString(
                tree.resolve("Shop.java"),
                Files.readString(Path.of("src/test/java/io/jbinder/aidl/plain/Shop.java"))
                        .replace("io.jbinder.aidl.plain", "copy"));
        for (Path jdk : others) {
            List<String> command = new ArrayList<>(List.of(
                    jdk.resolve("bin/javac").toString(), "-J-XX:TieredStopAtLevel=1", "-Xlint:all,-path", "-Werror"));
            command.addAll(
                    List.of("-cp", Jvm.CLASS_PATH, "--processor-path", ProcessorPath.get(), "-d", tree.toString()));
            command.add(tree.resolve("Shop.java").toString());
            Javac.filesBelow(Path.of("target/generated-test-sources/aidl"), ".java")
                    .forEach(file -> command.add(file.toString()));
            Process javac =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            assertThat(new String(javac.getInputStream().readAllBytes()))
                    .as(jdk.toString())
                    .isEmpty();
            assertThat(javac.waitFor()).isZero();
            assertThat(tree.resolve("copy/ShopStub.class")).exists();
        }
    }

    private List<String> compile(String source, String... options) throws IOException {
        Files.writeString(tree.resolve("I.java"), IMPORTS + source);
        List<String> all = new ArrayList<>(List.of(options));
        all.addAll(List.of("-Xlint:-path", "-processor", BinderInterfaceProcessor.class.getName()));
        return Javac.compile(tree, all.toArray(String[]::new));
    }
}

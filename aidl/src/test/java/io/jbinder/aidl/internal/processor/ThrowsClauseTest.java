package io.jbinder.aidl.internal.processor;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.aidl.support.Javac;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ThrowsClauseTest {
    @TempDir
    Path tree;

    @Test
    void aCheckedExceptionThatNoProxyCouldThrowIsAnErrorThatSaysWhy() throws IOException {
        assertThat(compile("""
                        void a() throws java.net.URISyntaxException;
                        @Oneway void b() throws IOException;
                        void c() throws ObjectStreamException;
                        void d() throws DeadObjectException;
                        void e() throws Outer.Inner;
                        class Outer { class Inner extends Exception { Inner(String text) {} } }
                        """))
                .satisfiesExactly(
                        a -> assertThat(a).contains("cannot reach the caller", "URISyntaxException(String)"),
                        b -> assertThat(b).contains("a oneway method has no reply"),
                        c -> assertThat(c).contains("it is abstract"),
                        d -> assertThat(d).contains("only if RemoteException is declared too"),
                        e -> assertThat(e).contains("make it static"));
    }

    @Test
    void allOtherClausesCompileWithoutAWarning() throws IOException {
        assertThat(compile("""
                        void unchecked() throws UncheckedIOException, VirtualMachineError, RuntimeException, Error;
                        @Oneway void oneway() throws ArithmeticException, Exception;
                        void library() throws RemoteException, DeadObjectException, ServiceSpecificException;
                        void any() throws Throwable;
                        int twice(int _failure, int e) throws IOException, IOException, InterruptedException;
                        void namesakes() throws TimeoutException, java.util.concurrent.TimeoutException;
                        java.util.concurrent.CompletableFuture<Void> later(int List) throws Source, List;
                        void declaredBy(int code) throws Own, DeclaredException;
                        class TimeoutException extends Exception {}
                        class Source extends Throwable { Source(String text, Exception cause) {} }
                        class List extends Exception { @Deprecated List(String text) {} }
                        class Own extends RemoteException {}
                        class DeclaredException extends Error {}
                        """)).isEmpty();
    }

    private List<String> compile(String members) throws IOException {
        Files.writeString(tree.resolve("I.java"), """
                import io.jbinder.engine.*;
                import io.jbinder.parcel.*;
                import java.io.*;
                interface Parent<E extends Exception> { void inherited() throws E; }
                @BinderInterface public interface I extends Parent<EOFException>, Closeable {
                """ + members + "}");
        return Javac.compile(
                tree, "-Xlint:all,-path,-serial,-processing", "-processor", BinderInterfaceProcessor.class.getName());
    }
}

package io.jbinder.aidl.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HiddenClassesTest {
    @Test
    void aVariableMayHaveTheNameOfAClassThatTheGeneratedCodeCalls(@TempDir Path root) throws Exception {
        Workspace workspace = new Workspace(root).file("in/a/I.aidl", """
                package a;
                interface I {
                    const int Parcelable = 1;
                    const int System = 2;
                    @JavaDerive(toString=true, equals=true)
                    parcelable P { int[] Arrays; String Objects; }
                    P f(int StubSupport);
                    oneway void g(int StubSupport, int SlotCall);
                    void h(int Parcel, out P[] Binder);
                }
                """);
        try (URLClassLoader loader = workspace.load()) {
            assertThat(loader.loadClass("a.I$Stub")).isAbstract();
        }
    }
}

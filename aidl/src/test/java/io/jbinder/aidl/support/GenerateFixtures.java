package io.jbinder.aidl.support;

import io.jbinder.aidl.internal.compiler.AidlCompiler;
import io.jbinder.aidl.internal.compiler.CompilationException;
import io.jbinder.aidl.internal.model.Version;
import java.nio.file.Path;
import java.util.List;

/** Run from source by the build, before the tests are compiled: the Maven plugin is built after this module. */
public final class GenerateFixtures {
    public static void main(String[] args) throws CompilationException {
        new AidlCompiler(List.of(), new Version(3, "c0ffee")).compile(List.of(Path.of(args[0])), Path.of(args[1]));
    }
}

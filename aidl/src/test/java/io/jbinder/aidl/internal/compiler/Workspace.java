package io.jbinder.aidl.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.jbinder.aidl.internal.model.Version;
import io.jbinder.aidl.support.Javac;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The directories {@code in}, {@code include} and {@code out} of one run, and its {@code framework.aidl}. */
record Workspace(Path root) {
    Path out() {
        return root.resolve("out");
    }

    Workspace file(String name, String text) throws IOException {
        return file(name, text.getBytes(StandardCharsets.UTF_8));
    }

    Workspace file(String name, byte[] bytes) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.write(root.resolve(name), bytes);
        return this;
    }

    List<Path> compile() throws CompilationException {
        List<Path> includes = Files.exists(root.resolve("include")) ? List.of(root.resolve("include")) : List.of();
        Path declarations = root.resolve("framework.aidl");
        return new AidlCompiler(includes, Files.exists(declarations) ? List.of(declarations) : List.of(), Version.NONE)
                .compile(List.of(root.resolve("in")), out());
    }

    /** The report, with the directory cut off the names of the inputs. */
    String errors() {
        CompilationException failure = catchThrowableOfType(CompilationException.class, this::compile);
        assertThat(failure).as("a failure").isNotNull();
        return failure.getMessage().replace(root.resolve("in") + File.separator, "");
    }

    /** Compiles the AIDL and then the Java, which must give no warning. */
    URLClassLoader load() throws IOException, CompilationException {
        compile();
        assertThat(Javac.compile(out(), "-proc:none", "-Xlint:all,-path", "-encoding", "US-ASCII"))
                .isEmpty();
        return new URLClassLoader(new URL[] {out().toUri().toURL()});
    }
}

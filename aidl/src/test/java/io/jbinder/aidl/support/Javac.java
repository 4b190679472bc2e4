package io.jbinder.aidl.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

public final class Javac {
    private Javac() {}

    public static List<Path> filesBelow(Path directory, String suffix) throws IOException {
        try (Stream<Path> tree = Files.walk(directory)) {
            return tree.filter(
                            path -> Files.isRegularFile(path) && path.toString().endsWith(suffix))
                    .sorted()
                    .toList();
        }
    }

    /** Compiles a tree in place, and returns the warnings and errors as {@code line: message}. */
    public static List<String> compile(Path tree, String... options) throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
        List<String> all = new ArrayList<>(List.of("-cp", Jvm.CLASS_PATH, "-d", tree.toString()));
        all.addAll(List.of(options));
        try (StandardJavaFileManager files = javac.getStandardFileManager(found, null, null)) {
            javac.getTask(null, files, found, all, null, files.getJavaFileObjectsFromPaths(filesBelow(tree, ".java")))
                    .call();
        }
        return found.getDiagnostics().stream()
                .filter(each -> each.getKind() != Diagnostic.Kind.NOTE)
                .map(each -> each.getLineNumber() + ": " + each.getMessage(Locale.ROOT))
                .toList();
    }
}

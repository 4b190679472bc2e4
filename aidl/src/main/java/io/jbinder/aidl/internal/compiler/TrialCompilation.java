package io.jbinder.aidl.internal.compiler;

import com.palantir.javapoet.ClassName;
import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import io.jbinder.aidl.internal.generator.JavaSource;
import io.jbinder.aidl.internal.model.Library;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.DiagnosticListener;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** Runs javac on a generated source, against the run-time library, and writes nothing. */
final class TrialCompilation {
    private TrialCompilation() {}

    static List<Diagnostic<? extends JavaFileObject>> errorsIn(JavaSource source, List<JavaSource> standIns) {
        DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
        try (StandardJavaFileManager files =
                ToolProvider.getSystemJavaCompiler().getStandardFileManager(found, null, null)) {
            files.setLocationFromPaths(StandardLocation.CLASS_PATH, library());
            List<JavaSource> sources = new ArrayList<>(standIns);
            sources.add(withoutAnnotations(source, files));
            task(new NoOutput(files), found, sources).call();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return found.getDiagnostics().stream()
                .filter(each -> each.getKind() == Diagnostic.Kind.ERROR)
                .toList();
    }

    private static List<Path> library() {
        List<Path> jars = new ArrayList<>();
        for (ClassName member : List.of(Library.PARCEL, Library.BINDER, ClassName.get(Nullable.class))) {
            try {
                Class<?> type = Class.forName(member.reflectionName(), false, TrialCompilation.class.getClassLoader());
                jars.add(Path.of(URI.create(
                        type.getProtectionDomain().getCodeSource().getLocation().toString())));
            } catch (ClassNotFoundException e) {
                // Javac then stops at the missing class, and reports no limit.
            }
        }
        return jars;
    }

    /** Those of {@code @JavaPassthrough} are unknown here. Spaces keep every position as it is. */
    private static JavaSource withoutAnnotations(JavaSource source, JavaFileManager files) throws IOException {
        JavacTask task = task(files, ignored -> {}, List.of(source));
        CompilationUnitTree unit = task.parse().iterator().next();
        SourcePositions positions = Trees.instance(task).getSourcePositions();
        char[] text = source.text().toCharArray();
        new TreeScanner<char[], char[]>() {
            @Override
            public char[] visitAnnotation(AnnotationTree annotation, char[] blanked) {
                int start = (int) positions.getStartPosition(unit, annotation);
                Arrays.fill(blanked, start, (int) positions.getEndPosition(unit, annotation), ' ');
                return blanked;
            }
        }.scan(unit, text);
        return new JavaSource(source.name(), new String(text));
    }

    private static JavacTask task(
            JavaFileManager files, DiagnosticListener<JavaFileObject> listener, List<JavaSource> sources) {
        List<InMemory> inputs = sources.stream()
                .map(each -> new InMemory(each.name().simpleName(), JavaFileObject.Kind.SOURCE, each.text()))
                .toList();
        return (JavacTask) ToolProvider.getSystemJavaCompiler()
                .getTask(Writer.nullWriter(), files, listener, List.of("-proc:none", "-nowarn"), null, inputs);
    }

    private static final class NoOutput extends ForwardingJavaFileManager<JavaFileManager> {
        NoOutput(JavaFileManager files) {
            super(files);
        }

        @Override
        public JavaFileObject getJavaFileForOutput(
                Location location, String className, JavaFileObject.Kind kind, FileObject sibling) {
            return new InMemory(className, kind, "");
        }
    }

    private static final class InMemory extends SimpleJavaFileObject {
        private final String text;

        InMemory(String name, Kind kind, String text) {
            super(URI.create("memory:/" + name + kind.extension), kind);
            this.text = text;
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return text;
        }

        @Override
        public OutputStream openOutputStream() {
            return OutputStream.nullOutputStream();
        }
    }
}

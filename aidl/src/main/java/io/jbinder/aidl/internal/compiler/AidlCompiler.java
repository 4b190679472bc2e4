package io.jbinder.aidl.internal.compiler;

import io.jbinder.aidl.internal.analysis.Analyzer;
import io.jbinder.aidl.internal.generator.JavaSource;
import io.jbinder.aidl.internal.model.Declaration;
import io.jbinder.aidl.internal.model.Version;
import io.jbinder.aidl.internal.syntax.Diagnostics;
import io.jbinder.aidl.internal.syntax.SourceFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Compiles AIDL files to Java.
 *
 * @param includes the roots of the package trees in which imports are looked up
 */
public record AidlCompiler(List<Path> includes, Version version) {
    /**
     * Writes either every Java file or none.
     *
     * @param inputs files, and directories that stand for all the {@code .aidl} files below them
     * @return the Java files, among them those that were up to date and left untouched
     */
    public List<Path> compile(List<Path> inputs, Path outputDirectory) throws CompilationException {
        Diagnostics diagnostics = new Diagnostics();
        includes.stream()
                .filter(include -> !Files.isDirectory(include))
                .forEach(include -> diagnostics.fileError(include.toString(), "no such include directory"));
        List<Declaration> declarations =
                new Analyzer(includes, version, diagnostics).analyze(filesIn(inputs, diagnostics));
        if (diagnostics.sorted().isEmpty()) {
            List<JavaSource> sources = declarations.stream()
                    .map(each -> JavaSource.of(each, version))
                    .toList();
            try {
                return new OutputDirectory(outputDirectory).write(sources);
            } catch (IOException e) {
                diagnostics.fileError(outputDirectory.toString(), "cannot write: " + SourceFile.reason(e));
            }
        }
        throw new CompilationException(diagnostics.sorted());
    }

    private static List<Path> filesIn(List<Path> inputs, Diagnostics diagnostics) {
        List<Path> files = new ArrayList<>();
        for (Path input : inputs) {
            if (!Files.isDirectory(input)) {
                files.add(input);
                continue;
            }
            try (Stream<Path> tree = Files.walk(input, FileVisitOption.FOLLOW_LINKS)) {
                // Editors and archivers leave hidden companions, such as ._IFoo.aidl.
                tree.filter(path -> String.valueOf(path.getFileName()).matches("(?i)[^.].*\\.aidl")
                                && !Files.isDirectory(path))
                        .sorted()
                        .forEach(files::add);
            } catch (IOException | UncheckedIOException e) {
                diagnostics.fileError(input.toString(), "cannot list: " + e.getMessage());
            }
        }
        return files;
    }
}

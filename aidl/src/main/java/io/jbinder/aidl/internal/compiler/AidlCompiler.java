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
 * @param declarationFiles files of lines such as {@code parcelable a.b.C;}, whose types need no import
 */
public record AidlCompiler(List<Path> includes, List<Path> declarationFiles, Version version) {
    public AidlCompiler(List<Path> includes, Version version) {
        this(includes, List.of(), version);
    }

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
        Analyzer analyzer = new Analyzer(includes, version, diagnostics);
        List<Declaration> declarations = analyzer.analyze(filesIn(inputs, diagnostics), declarationFiles);
        List<JavaSource> sources = diagnostics.sorted().isEmpty()
                ? declarations.stream().map(each -> generate(each, analyzer)).toList()
                : List.of();
        if (diagnostics.sorted().isEmpty()) {
            try {
                return new OutputDirectory(outputDirectory).write(sources);
            } catch (IOException e) {
                diagnostics.fileError(outputDirectory.toString(), "cannot write: " + SourceFile.reason(e));
            }
        }
        throw new CompilationException(diagnostics.sorted());
    }

    private JavaSource generate(Declaration declaration, Analyzer analyzer) {
        JavaSource source = JavaSource.of(declaration, version);
        ClassLimits.excessIn(declaration, source)
                .ifPresent(excess -> analyzer.refuse(
                        declaration, "too large for Java (" + excess + "); split it into smaller types"));
        return source;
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

package io.jbinder.aidl.internal.maven;

import io.jbinder.aidl.internal.compiler.AidlCompiler;
import io.jbinder.aidl.internal.compiler.CompilationException;
import io.jbinder.aidl.internal.compiler.OutputDirectory;
import io.jbinder.aidl.internal.model.Version;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** What the goals for main and test sources share. */
@SuppressWarnings("NullAway.Init") // Maven sets the parameters.
abstract class AidlMojo extends AbstractMojo {
    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    MavenProject project;

    /** More directories in which imports are looked up. Their files are not compiled. */
    @Parameter
    List<File> includeDirectories = List.of();

    /** Files of declarations, such as "parcelable a.b.C;", whose types need no import. The command's -p. */
    @Parameter
    List<File> declarationFiles = List.of();

    /** What getInterfaceVersion() returns. With 0, interfaces have no such method. */
    @Parameter
    int interfaceVersion;

    /** What getInterfaceHash() returns. Without it, interfaces have no such method. */
    @Parameter
    String interfaceHash = "";

    /** Brings the output up to date with the sources. The directories of sources and imports need not exist. */
    final void compile(File sources, List<File> imports, File output) throws MojoFailureException {
        List<Path> inputs = sources.isDirectory() ? List.of(sources.toPath()) : List.of();
        List<Path> includes = new ArrayList<>(inputs);
        imports.stream().filter(File::isDirectory).map(File::toPath).forEach(includes::add);
        includeDirectories.stream().map(File::toPath).forEach(includes::add);
        if (interfaceVersion < 0) {
            throw new MojoFailureException("interfaceVersion cannot be negative: " + interfaceVersion);
        }
        List<Path> declarations = declarationFiles.stream().map(File::toPath).toList();
        try {
            List<Path> generated = new AidlCompiler(
                            includes, declarations, new Version(interfaceVersion, interfaceHash))
                    .compile(inputs, output.toPath());
            new OutputDirectory(output.toPath()).keepOnly(generated);
            getLog().info("Java files generated from " + sources + ": " + generated.size());
        } catch (CompilationException e) {
            throw new MojoFailureException("The AIDL files have errors:\n" + e.getMessage());
        } catch (IOException e) {
            throw new MojoFailureException("Cannot remove stale sources from " + output, e);
        }
    }
}

package io.jbinder.aidl.internal.maven;

import java.io.File;
import java.util.List;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Generates Java from the project's AIDL files, and adds it to the sources. */
@Mojo(name = "compile", defaultPhase = LifecyclePhase.GENERATE_SOURCES, threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the parameters.
public final class CompileMojo extends AidlMojo {
    /** The root of the package tree of the project's AIDL files. */
    @Parameter(defaultValue = "${project.basedir}/src/main/aidl")
    File sourceDirectory;

    /** Where the Java goes. Each execution needs its own: generated files with no AIDL behind them are deleted. */
    @Parameter(defaultValue = "${project.build.directory}/generated-sources/aidl")
    File outputDirectory;

    @Override
    public void execute() throws MojoFailureException {
        compile(sourceDirectory, List.of(), outputDirectory);
        project.addCompileSourceRoot(outputDirectory.getPath());
    }
}

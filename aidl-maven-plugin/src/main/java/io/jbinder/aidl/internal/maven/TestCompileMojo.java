package io.jbinder.aidl.internal.maven;

import java.io.File;
import java.util.List;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Generates Java from the AIDL files of the tests, which may import the project's. */
@Mojo(name = "test-compile", defaultPhase = LifecyclePhase.GENERATE_TEST_SOURCES, threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the parameters.
public final class TestCompileMojo extends AidlMojo {
    /** The root of the package tree of the project's AIDL files. */
    @Parameter(defaultValue = "${project.basedir}/src/main/aidl")
    File sourceDirectory;

    /** The root of the package tree of the AIDL files to compile. */
    @Parameter(defaultValue = "${project.basedir}/src/test/aidl")
    File testSourceDirectory;

    /** Where the Java goes. */
    @Parameter(defaultValue = "${project.build.directory}/generated-test-sources/aidl")
    File testOutputDirectory;

    @Override
    public void execute() throws MojoFailureException {
        compile(testSourceDirectory, List.of(sourceDirectory), testOutputDirectory);
        project.addTestCompileSourceRoot(testOutputDirectory.getPath());
    }
}

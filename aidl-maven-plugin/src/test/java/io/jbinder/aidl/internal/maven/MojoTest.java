package io.jbinder.aidl.internal.maven;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.project.MavenProject;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MojoTest {
    @TempDir
    Path root;

    private final CompileMojo compile = new CompileMojo();

    @BeforeEach
    void configure() {
        compile.project = new MavenProject();
        compile.sourceDirectory = root.resolve("main").toFile();
        compile.outputDirectory = root.resolve("out").toFile();
    }

    @Test
    void theOutputFollowsTheSources() throws Exception {
        write("main/p/IA.aidl", "package p; interface IA { B get(); }");
        write("main/p/B.aidl", "package p; enum B { X }");
        Path gone = write("main/p/Gone.aidl", "package p; parcelable Gone {}");
        write("out/p/Mine.java", "class Mine {}");
        compile.interfaceVersion = 2;
        compile.execute();
        assertThat(root.resolve("out/p/Gone.java")).exists();

        Files.delete(gone);
        write("main/p/B.aidl", "package p; @Backing(type=\"long\") enum B { X }");
        compile.execute();

        assertThat(root.resolve("out/p").toFile().list()).containsExactlyInAnyOrder("IA.java", "B.java", "Mine.java");
        assertThat(root.resolve("out/p/IA.java")).content().contains("long get()", "VERSION = 2;");
        assertThat(compile.project.getCompileSourceRoots())
                .containsExactly(root.resolve("out").toString());
    }

    @Test
    void anErrorFailsTheBuildAndKeepsTheLastOutput() throws Exception {
        write("main/A.aidl", "parcelable A {}");
        compile.execute();
        Path broken = write("main/A.aidl", "parcelable A { int }");

        assertThatThrownBy(compile::execute)
                .isInstanceOf(MojoFailureException.class)
                .hasMessageContaining(broken + ":1:20: error: expected");
        assertThat(root.resolve("out/A.java")).exists();
    }

    @Test
    void declaredTypesNeedNoImport() throws Exception {
        write("main/A.aidl", "parcelable A { Uri uri; }");
        compile.declarationFiles =
                List.of(write("framework.aidl", "parcelable android.net.Uri;").toFile());
        compile.execute();
        assertThat(root.resolve("out/A.java")).content().contains("import android.net.Uri;");
    }

    @Test
    void aModuleNeedsNoAidl() throws MojoFailureException {
        compile.execute();
        assertThat(root).isEmptyDirectory();
    }

    @Test
    void testSourcesImportTheMainOnes() throws Exception {
        write("main/p/A.aidl", "package p; parcelable A {}");
        write("test/q/B.aidl", "package q; import p.A; parcelable B { A a; }");
        TestCompileMojo mojo = new TestCompileMojo();
        mojo.project = new MavenProject();
        mojo.sourceDirectory = compile.sourceDirectory;
        mojo.testSourceDirectory = root.resolve("test").toFile();
        mojo.testOutputDirectory = root.resolve("out").toFile();

        mojo.execute();

        assertThat(root.resolve("out").toFile().list()).containsExactly("q");
        assertThat(mojo.project.getTestCompileSourceRoots())
                .containsExactly(root.resolve("out").toString());
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        return Files.writeString(root.resolve(name), text);
    }
}

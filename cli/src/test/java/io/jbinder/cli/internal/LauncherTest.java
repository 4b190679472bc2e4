package io.jbinder.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a toy checkout, whose Maven makes a command that prints its pid and arguments. */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
    private static final String MAVEN = """
            #!/bin/sh
            echo "$*" >>builds
            echo noise
            test ! -e broken || exit 1
            bin=cli/target/dist/jbinder-1/jbinder-1/bin
            mkdir -p $bin
            printf '#!/bin/sh\\nprintf "%%s|" $$ "$@"\\n' >$bin/jbinder
            chmod +x $bin/jbinder
            """;

    @TempDir
    Path folder;

    private Path checkout;
    private Path link;

    @BeforeEach
    void makeCheckout() throws IOException {
        checkout = folder.resolve("a checkout");
        for (String file : List.of("pom.xml", ".mvn/jvm.config", "cli/src/main/A.java", "cli/src/test/B.java")) {
            Files.createDirectories(checkout.resolve(file).getParent());
            Files.writeString(checkout.resolve(file), file);
        }
        Files.copy(Path.of("../jbinder"), checkout.resolve("jbinder"), StandardCopyOption.COPY_ATTRIBUTES);
        Files.setPosixFilePermissions(
                Files.writeString(folder.resolve("mvn"), MAVEN), PosixFilePermissions.fromString("rwx------"));
        link = Files.createSymbolicLink(folder.resolve("link"), Path.of("a checkout/jbinder"));
    }

    @Test
    void becomesTheCommandAndKeepsTheBuildOffStdout() throws Exception {
        Process launcher = launch("two words", "*");
        Outcome outcome = Outcome.of(launcher);
        assertThat(outcome.out()).isEqualTo(launcher.pid() + "|two words|*|");
        assertThat(outcome.err()).contains("noise");
    }

    @Test
    void buildsAgainOnlyWhenMainSourcesChange() throws Exception {
        assertThat(buildsAfterLaunch()).isEqualTo(1);
        Files.writeString(checkout.resolve("cli/src/test/B.java"), "changed");
        assertThat(buildsAfterLaunch()).isEqualTo(1);
        Files.writeString(checkout.resolve("cli/src/main/A.java"), "changed");
        assertThat(buildsAfterLaunch()).isEqualTo(2);
        Files.delete(checkout.resolve("cli/src/main/A.java"));
        assertThat(buildsAfterLaunch()).isEqualTo(3);
    }

    @Test
    void launchersThatStartAtOnceShareOneBuild() throws Exception {
        for (Process launcher : List.of(launch(), launch(), launch())) {
            assertThat(Outcome.of(launcher).status()).isZero();
        }
        assertThat(buildsAfterLaunch()).isEqualTo(1);
    }

    @Test
    void aFailedBuildRunsNothingStale() throws Exception {
        buildsAfterLaunch();
        Files.writeString(checkout.resolve("pom.xml"), "changed");
        Files.createFile(checkout.resolve("broken"));
        Outcome outcome = Outcome.of(launch());
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err()).endsWith("jbinder: the build failed");
    }

    private int buildsAfterLaunch() throws Exception {
        assertThat(Outcome.of(launch()).status()).isZero();
        return Files.readAllLines(checkout.resolve("builds")).size();
    }

    private Process launch(String... args) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(link.toString()).directory(new File("/"));
        builder.command().addAll(List.of(args));
        builder.environment().put("PATH", folder + ":" + System.getenv("PATH"));
        return builder.start();
    }
}

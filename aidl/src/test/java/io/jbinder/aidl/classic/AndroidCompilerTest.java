package io.jbinder.aidl.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.aidl.support.Javac;
import io.jbinder.aidl.support.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Java from Android's own compiler, with its package names changed, against ours in another JVM. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "calls between JVMs need Linux")
class AndroidCompilerTest {
    @TempDir
    static Path android;

    @BeforeAll
    static void compileWithAndroid() throws Exception {
        assumeTrue(
                Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .anyMatch(bin -> Files.isExecutable(Path.of(bin, "aidl"))),
                "Android's aidl is not installed (Debian package: aidl)");
        List<String> command =
                new ArrayList<>(List.of("aidl", "--lang=java", "--version=3", "-Isrc/test/aidl", "--out=" + android));
        Javac.filesBelow(Path.of("src/test/aidl/io/jbinder/aidl/classic"), ".aidl")
                .forEach(file -> command.add(file.toString()));
        Process aidl = new ProcessBuilder(command).redirectErrorStream(true).start();
        String said = new String(aidl.getInputStream().readAllBytes());
        assertThat(aidl.waitFor()).as(said).isZero();
        for (Path file : Javac.filesBelow(android, ".java")) {
            Files.writeString(
                    file,
                    Files.readString(file)
                            .replaceAll("android\\.os\\.Binder\\b", "io.jbinder.engine.Binder")
                            .replaceAll("android\\.(os|text)\\.", "io.jbinder.parcel."));
        }
        assertThat(Javac.compile(android, "-proc:none")).isEmpty();
    }

    @ParameterizedTest(name = "Android''s stub: {0}, Android''s proxy: {1}")
    @CsvSource({"true, false", "false, true", "true, true"})
    void everyMethodWorks(boolean androidStub, boolean androidProxy, @TempDir Path driver) throws IOException {
        try (Jvm server = new Jvm(androidStub ? android : driver, ClassicServer.class, driver.toString())) {
            assertThat(server.awaitLine("serving").contains(android.toString())).isEqualTo(androidStub);
            try (Jvm client = new Jvm(androidProxy ? android : driver, ClassicClient.class, driver.toString())) {
                assertThat(client.awaitLine("passed").contains(android.toString()))
                        .isEqualTo(androidProxy);
            }
        }
    }
}

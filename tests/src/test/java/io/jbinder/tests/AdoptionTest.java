package io.jbinder.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.tests.harness.Jvms;
import io.jbinder.tests.harness.PrivateRepository;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Builds a separate Maven project against the packaged jars, in a repository of its own, and runs it in each form. */
class AdoptionTest {
    private static final List<String> LIBRARY = List.of("parcel", "engine", "servicemanager");

    @TempDir
    static Path folder;

    private static Path target;

    @BeforeAll
    @Timeout(300)
    static void buildTheProject() throws Exception {
        PrivateRepository repository = new PrivateRepository(folder.resolve("repository"));
        Path project = PrivateRepository.copyProject("adopter", folder.resolve("project"));
        repository.build(project, "package");
        target = project.resolve("target");
    }

    @Test
    void onTheClassPath() throws Exception {
        callAcrossTwoJvms(List.of(), "-cp", target + "/adopter-1.jar:" + target + "/dependency/*", "demo.Main");
    }

    @Test
    void fromAShadedJar() throws Exception {
        callAcrossTwoJvms(List.of(), "-cp", target + "/adopter-1-shaded.jar", "demo.Main");
    }

    @Test
    void onTheModulePath() throws Exception {
        callAcrossTwoJvms(List.of(), "-p", target + "/adopter-1.jar:" + target + "/dependency", "-m", "demo/demo.Main");
    }

    @Test
    void theOptionsThatEarlierReleasesNeededDoNoHarm() throws Exception {
        String path = target + "/adopter-1.jar:" + target + "/dependency";
        String opens = "--add-opens=java.base/jdk.internal.misc=";

        callAcrossTwoJvms(List.of(opens + "ALL-UNNAMED"), "-cp", path + "/*", "demo.Main");
        callAcrossTwoJvms(
                List.of(opens + "org.agrona", "--add-modules=ALL-MODULE-PATH,ALL-DEFAULT"),
                "-p",
                path,
                "-m",
                "demo/demo.Main");
    }

    @Test
    void theLibraryBringsOnlyWhatItRunsOn() {
        assertThat(target.resolve("dependency").toFile().list())
                .extracting(name -> name.replaceAll("-\\d.*", ""))
                .containsOnly(
                        "jbinder-platform",
                        "jbinder-parcel",
                        "jbinder-engine",
                        "jbinder-servicemanager",
                        "agrona",
                        "jspecify");
    }

    @Test
    void theJarsHaveSourcesAndJavadoc() throws IOException {
        assumeTrue(System.getProperty("quick") == null, "a quick build makes neither");
        Map<String, String> classes =
                Map.of("parcel", "Parcel", "engine", "Driver", "servicemanager", "ServiceManager");
        for (String module : LIBRARY) {
            String name = "io/jbinder/" + module + "/" + classes.get(module);
            try (JarFile sources = new JarFile(
                            PrivateRepository.jar(module, "-sources").toFile());
                    JarFile javadoc = new JarFile(
                            PrivateRepository.jar(module, "-javadoc").toFile())) {
                assertThat(sources.getEntry(name + ".java")).isNotNull();
                assertThat(javadoc.stream().map(Object::toString))
                        .anyMatch(page -> page.endsWith(name + ".html"))
                        .noneMatch(page -> page.contains("/internal/"));
            }
        }
    }

    private static void callAcrossTwoJvms(List<String> options, String... program) throws Exception {
        for (Jvms.Jdk jdk : Jvms.all()) {
            List<String> command =
                    new ArrayList<>(List.of(jdk.home().resolve("bin/java").toString(), "-XX:TieredStopAtLevel=1"));
            command.addAll(Jvms.flags(jdk));
            command.addAll(options);
            command.addAll(List.of(program));
            Process server = start(command, "server");
            Process client = start(command, "world");
            try {
                assertThat(output(client)).isEqualTo("Hello, world 12000\n");
                server.getOutputStream().close();
                assertThat(output(server)).isEmpty();
            } finally {
                Stream.of(server, client)
                        .forEach(process -> process.destroyForcibly().onExit().join());
            }
        }
    }

    private static Process start(List<String> command, String argument) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(command.stream(), Stream.of(argument)).toList());
        builder.environment().put("JBINDER_DIR", folder.resolve("world").toString());
        return builder.redirectErrorStream(true).start();
    }

    private static String output(Process process) throws IOException {
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
}

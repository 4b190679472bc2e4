package io.jbinder.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.tests.harness.Jvms;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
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
    private static final String VERSION = "0.1.0";
    private static final Path ROOT = Path.of("..");
    private static final List<String> LIBRARY = List.of("parcel", "engine", "servicemanager");

    @TempDir
    static Path folder;

    private static Path target;

    @BeforeAll
    @Timeout(300)
    static void buildTheProject() throws Exception {
        assumeTrue(Files.exists(jar("servicemanager", "")), "needs the jars of mvn package");
        Path repository = folder.resolve("repository");
        install(repository, "parent", ROOT.resolve("pom.xml"));
        for (String module : Stream.concat(LIBRARY.stream(), Stream.of("aidl", "aidl-maven-plugin"))
                .toList()) {
            Path installed = install(repository, module, ROOT.resolve(module).resolve("pom.xml"));
            Files.copy(jar(module, ""), installed.resolve(jar(module, "").getFileName()));
        }
        Path project = folder.resolve("project");
        Path template = Path.of("src/test/resources/adopter");
        try (Stream<Path> files = Files.walk(template)) {
            for (Path file : files.toList()) {
                Files.copy(file, project.resolve(template.relativize(file)));
            }
        }
        ProcessBuilder maven = new ProcessBuilder(
                "mvn",
                "--batch-mode",
                "--quiet",
                "-Dmaven.repo.local=" + repository,
                "-Dcache=" + Path.of(System.getProperty("localRepository")).toUri(),
                "package");
        maven.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
        Process build =
                maven.directory(project.toFile()).redirectErrorStream(true).start();
        String log = output(build);
        assertThat(build.waitFor()).as(log).isZero();
        target = project.resolve("target");
    }

    @Test
    void onTheClassPath() throws Exception {
        callAcrossTwoJvms(false, "-cp", target + "/adopter-1.jar:" + target + "/dependency/*", "demo.Main");
    }

    @Test
    void fromAShadedJar() throws Exception {
        callAcrossTwoJvms(false, "-cp", target + "/adopter-1-shaded.jar", "demo.Main");
    }

    @Test
    void onTheModulePath() throws Exception {
        callAcrossTwoJvms(true, "-p", target + "/adopter-1.jar:" + target + "/dependency", "-m", "demo/demo.Main");
    }

    @Test
    void theLibraryBringsOnlyWhatItRunsOn() {
        assertThat(target.resolve("dependency").toFile().list())
                .extracting(name -> name.replaceAll("-\\d.*", ""))
                .containsOnly(
                        "jbinder-parcel",
                        "jbinder-engine",
                        "jbinder-servicemanager",
                        "agrona",
                        "chronicle-bytes",
                        "chronicle-core",
                        "slf4j-api",
                        "jspecify",
                        "jnr-ffi",
                        "jffi",
                        "jnr-a64asm",
                        "jnr-x86asm",
                        "asm",
                        "asm-analysis",
                        "asm-commons",
                        "asm-tree",
                        "asm-util");
    }

    @Test
    void theJarsHaveSourcesAndJavadoc() throws IOException {
        assumeTrue(System.getProperty("quick") == null, "a quick build makes neither");
        Map<String, String> classes =
                Map.of("parcel", "Parcel", "engine", "Driver", "servicemanager", "ServiceManager");
        for (String module : LIBRARY) {
            String name = "io/jbinder/" + module + "/" + classes.get(module);
            try (JarFile sources = new JarFile(jar(module, "-sources").toFile());
                    JarFile javadoc = new JarFile(jar(module, "-javadoc").toFile())) {
                assertThat(sources.getEntry(name + ".java")).isNotNull();
                assertThat(javadoc.stream().map(Object::toString))
                        .anyMatch(page -> page.endsWith(name + ".html"))
                        .noneMatch(page -> page.contains("/internal/"));
            }
        }
    }

    private static void callAcrossTwoJvms(boolean modular, String... program) throws Exception {
        for (Jvms.Jdk jdk :
                Stream.concat(Stream.of(Jvms.CURRENT), Jvms.newer().stream()).toList()) {
            List<String> command =
                    new ArrayList<>(List.of(jdk.home().resolve("bin/java").toString(), "-XX:TieredStopAtLevel=1"));
            command.addAll(modular ? moduleFlags(jdk) : Jvms.flags(jdk));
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

    /** As the guide gives them. */
    private static List<String> moduleFlags(Jvms.Jdk jdk) {
        List<String> flags = new ArrayList<>(List.of(
                "--add-modules=ALL-MODULE-PATH,ALL-DEFAULT", "--add-opens=java.base/jdk.internal.misc=org.agrona"));
        if (jdk.version() >= 24) {
            flags.addAll(List.of("--enable-native-access=jffi", "--sun-misc-unsafe-memory-access=allow"));
        }
        return flags;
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

    private static Path install(Path repository, String module, Path pom) throws IOException {
        Path installed = Files.createDirectories(
                repository.resolve("io/jbinder/jbinder-" + module).resolve(VERSION));
        Files.copy(pom, installed.resolve("jbinder-" + module + "-" + VERSION + ".pom"));
        return installed;
    }

    private static Path jar(String module, String suffix) {
        return ROOT.resolve(module).resolve("target/jbinder-" + module + "-" + VERSION + suffix + ".jar");
    }
}

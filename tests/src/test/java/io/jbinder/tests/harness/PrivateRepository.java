package io.jbinder.tests.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A Maven repository that has the packaged library, for building a user's project. */
public final class PrivateRepository {
    private static final String VERSION = "0.1.0";
    private static final Path ROOT = Path.of("..");

    private final Path folder;

    public PrivateRepository(Path folder) throws IOException {
        assumeTrue(Files.exists(jar("servicemanager", "")), "needs the jars of mvn package");
        this.folder = folder;
        install("parent", ROOT.resolve("pom.xml"));
        for (String module : List.of("platform", "parcel", "engine", "servicemanager", "aidl", "aidl-maven-plugin")) {
            Path installed = install(module, ROOT.resolve(module).resolve("pom.xml"));
            Files.copy(jar(module, ""), installed.resolve(jar(module, "").getFileName()));
        }
    }

    public static Path jar(String module, String suffix) {
        return ROOT.resolve(module).resolve("target/jbinder-" + module + "-" + VERSION + suffix + ".jar");
    }

    /** Copies a project from the tests' resources. */
    public static Path copyProject(String name, Path project) throws IOException {
        Path template = Path.of("src/test/resources", name);
        try (Stream<Path> files = Files.walk(template)) {
            for (Path file : files.toList()) {
                Files.copy(file, project.resolve(template.relativize(file)));
            }
        }
        return project;
    }

    /** The property {@code cache} names what the enclosing build has downloaded already. */
    public void build(Path project, String goal) throws Exception {
        ProcessBuilder maven = new ProcessBuilder(
                "mvn",
                "--batch-mode",
                "--quiet",
                "-Dmaven.repo.local=" + folder,
                "-Dcache=" + Path.of(System.getProperty("localRepository")).toUri(),
                goal);
        maven.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
        Process build =
                maven.directory(project.toFile()).redirectErrorStream(true).start();
        String log = new String(build.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(build.waitFor()).as(log).isZero();
    }

    private Path install(String module, Path pom) throws IOException {
        Path installed = Files.createDirectories(
                folder.resolve("io/jbinder/jbinder-" + module).resolve(VERSION));
        Files.copy(pom, installed.resolve("jbinder-" + module + "-" + VERSION + ".pom"));
        return installed;
    }
}

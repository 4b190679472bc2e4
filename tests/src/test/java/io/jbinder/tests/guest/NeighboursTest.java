package io.jbinder.tests.guest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.tests.harness.Jvms;
import io.jbinder.tests.harness.PrivateRepository;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Beside other versions of the libraries that JBinder is built on, with class paths as Maven makes them. */
class NeighboursTest extends InNewJvm {
    private static final String JBINDER = "io.jbinder:jbinder-engine:0.1.0,io.jbinder:jbinder-servicemanager:0.1.0";

    /** Each with the packages that it needs opened for itself. */
    enum Neighbour {
        AERON_1_44("io.aeron:aeron-driver:1.44.1", "BesideAeron", "sun.nio.ch"),
        AERON_1_47("io.aeron:aeron-driver:1.47.4", "BesideAeron", "jdk.internal.misc", "java.util.zip"),
        AERON_ALL_1_44("io.aeron:aeron-all:1.44.1", "BesideAeron", "sun.nio.ch"),
        CHRONICLE_QUEUE(
                "net.openhft:chronicle-queue:5.25ea16",
                "BesideChronicle",
                "java.lang",
                "java.lang.reflect",
                "java.io",
                "java.util",
                "sun.nio.ch",
                "jdk.internal.ref");

        final String artifact;
        final String program;
        final List<String> opens;

        Neighbour(String artifact, String program, String... packages) {
            this.artifact = artifact;
            this.program = program + ".java";
            this.opens = Stream.of(packages)
                    .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED")
                    .toList();
        }
    }

    @TempDir
    static Path folder;

    private static Path project;

    @BeforeAll
    @Timeout(300)
    static void resolveTheClassPaths() throws Exception {
        PrivateRepository repository = new PrivateRepository(folder.resolve("repository"));
        project = PrivateRepository.copyProject("neighbours", folder.resolve("project"));
        StringBuilder modules = new StringBuilder();
        for (Neighbour neighbour : Neighbour.values()) {
            modules.append(module(neighbour + "-first", neighbour.artifact + "," + JBINDER))
                    .append(module(neighbour + "-last", JBINDER + "," + neighbour.artifact));
        }
        Files.writeString(
                project.resolve("pom.xml"),
                pom("all", "")
                        .replace(
                                "<dependencies>",
                                "<packaging>pom</packaging><modules>" + modules + "</modules><dependencies>"));
        repository.build(project, "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath");
    }

    @ParameterizedTest
    @EnumSource(Neighbour.class)
    void declaredBeforeJBinder(Neighbour neighbour) throws Exception {
        assertBothWork(neighbour, classPath(neighbour + "-first"));
    }

    @ParameterizedTest
    @EnumSource(Neighbour.class)
    void declaredAfterJBinder(Neighbour neighbour) throws Exception {
        assertBothWork(neighbour, classPath(neighbour + "-last"));
    }

    @ParameterizedTest
    @EnumSource(Neighbour.class)
    void behindTheJarsOfTheDistribution(Neighbour neighbour) throws Exception {
        Path lib = Path.of("../cli/target/dist/jbinder-0.1.0/jbinder-0.1.0/lib").toAbsolutePath();
        assumeTrue(Files.exists(lib), "needs the distribution that mvn package builds");

        assertBothWork(neighbour, lib + "/*:" + classPath(neighbour + "-first"));
    }

    /** That Aeron's Agrona cannot start there, so only JBinder can be expected to work. */
    @Test
    void besideAnAgronaThatIsBrokenOnTheNewestJdk() throws Exception {
        String classPath = withStay(classPath(Neighbour.AERON_1_47 + "-first"));

        assertThat(run(command(jdk24OrLater(), classPath, Stay.class))).containsExactly("CHRONICLE_BYTES");
    }

    private static String withStay(String classPath) {
        return classPath + ":" + Path.of("target/test-classes").toAbsolutePath();
    }

    private void assertBothWork(Neighbour neighbour, String classPath) throws Exception {
        List<String> command =
                command(Jvms.CURRENT, withStay(classPath), Stay.class, neighbour.opens.toArray(String[]::new));
        command.set(
                command.indexOf(Stay.class.getName()),
                project.resolve(neighbour.program).toString());

        assertThat(run(command)).contains("CHRONICLE_BYTES", "the neighbour works");
    }

    private static String classPath(String module) throws IOException {
        return Files.readString(project.resolve(module).resolve("classpath"));
    }

    private static String module(String name, String artifacts) throws IOException {
        // Chronicle's analytics would call home.
        String dependencies = artifacts.replaceAll(
                "([^:,]+):([^:]+):([^,]+),?",
                "<dependency><groupId>$1</groupId><artifactId>$2</artifactId><version>$3</version><exclusions>"
                        + "<exclusion><groupId>*</groupId><artifactId>chronicle-analytics</artifactId></exclusion>"
                        + "</exclusions></dependency>");
        if (name.equals(Neighbour.AERON_ALL_1_44 + "-last")) {
            // As the manual says: Maven cannot see the Agrona inside that jar.
            dependencies = dependencies.replace("chronicle-analytics", "agrona");
        }
        Files.writeString(Files.createDirectory(project.resolve(name)).resolve("pom.xml"), pom(name, dependencies));
        return "<module>" + name + "</module>";
    }

    private static String pom(String name, String dependencies) throws IOException {
        return Files.readString(project.resolve("module.xml"))
                .replace("@name@", name)
                .replace("@dependencies@", dependencies);
    }
}

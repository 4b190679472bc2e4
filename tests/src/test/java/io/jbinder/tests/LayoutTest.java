package io.jbinder.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayoutTest {
    private static final Path ROOT = Path.of("..");

    /** A module may use only those before it. */
    private static final List<String> LAYERS = List.of(
            "platform",
            "parcel",
            "engine",
            "aidl",
            "aidl-maven-plugin",
            "servicemanager",
            "gateway",
            "perf-reports",
            "jmh",
            "cli",
            "examples",
            "tests");

    private static final Set<String> NOT_INTERNAL = Set.of(
            "io.jbinder.parcel",
            "io.jbinder.engine",
            "io.jbinder.servicemanager",
            "io.jbinder.gateway",
            "io.jbinder.examples");

    @Test
    void dependenciesPointDownOnly() throws IOException {
        assertThat(all("<module>(.+)</module>", ROOT.resolve("pom.xml"))).isEqualTo(LAYERS);
        for (String module : LAYERS) {
            List<String> used = new ArrayList<>(all(
                    "<artifactId>jbinder-(.+)</artifactId>",
                    ROOT.resolve(module).resolve("pom.xml")));
            used.remove("parent");
            assertThat(used).as(module).isSubsetOf(LAYERS.subList(0, LAYERS.indexOf(module) + 1));
        }
    }

    @Test
    void allButThePublicApiIsInternal() throws IOException {
        Set<String> packages = new TreeSet<>();
        for (String module : LAYERS.subList(0, LAYERS.indexOf("tests"))) {
            try (Stream<Path> files = Files.walk(ROOT.resolve(module).resolve("src/main/java"))) {
                for (Path source : files.filter(Files::isRegularFile).toList()) {
                    packages.addAll(all("(?m)^package (.+);", source));
                }
            }
        }
        assertThat(packages)
                .filteredOn(name -> !name.contains(".internal"))
                .containsExactlyInAnyOrderElementsOf(NOT_INTERNAL);
    }

    private static List<String> all(String pattern, Path file) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(file))
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}

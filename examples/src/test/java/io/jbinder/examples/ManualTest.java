package io.jbinder.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern JAVA_BLOCK = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);
    private static final Pattern LOCAL_LINK = Pattern.compile("]\\((?!https?:|#)([^)#]+)[^)]*\\)");

    @Test
    void allQuotedJavaComesFromTheExamples() throws IOException {
        StringBuilder examples = new StringBuilder();
        for (String folder : List.of("src/main/java", "starter/src", "spring-boot/src")) {
            for (Path source : files(Path.of(folder), ".java")) {
                examples.append(unindented(Files.readString(source)));
            }
        }
        Map<String, Path> quotes = found(JAVA_BLOCK);
        assertThat(quotes)
                .isNotEmpty()
                .allSatisfy((quote, page) -> assertThat(examples.indexOf(unindented(quote)))
                        .as("in %s", page)
                        .isNotNegative());
    }

    @Test
    void theStartersBuildFilesAreQuotedWhole() throws IOException {
        assertThat(ROOT.resolve("docs/getting-started.md"))
                .content()
                .contains(Files.readString(Path.of("starter/pom.xml")))
                .contains(Files.readString(Path.of("starter/build.gradle.kts")));
    }

    @Test
    void allLinksLeadSomewhere() throws IOException {
        for (Path page : pages()) {
            LOCAL_LINK
                    .matcher(Files.readString(page))
                    .results()
                    .forEach(link ->
                            assertThat(page.resolveSibling(link.group(1))).exists());
        }
    }

    private static Map<String, Path> found(Pattern pattern) throws IOException {
        Map<String, Path> found = new HashMap<>();
        for (Path page : pages()) {
            pattern.matcher(Files.readString(page)).results().forEach(match -> found.put(match.group(1), page));
        }
        return found;
    }

    private static List<Path> pages() throws IOException {
        return Stream.concat(Stream.of(ROOT.resolve("README.md")), files(ROOT.resolve("docs"), ".md").stream())
                .toList();
    }

    private static List<Path> files(Path folder, String ending) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(file -> file.toString().endsWith(ending)).toList();
        }
    }

    private static String unindented(String code) {
        return code.lines().map(String::strip).collect(Collectors.joining("\n"));
    }
}

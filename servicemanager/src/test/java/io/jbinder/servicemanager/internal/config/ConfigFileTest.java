package io.jbinder.servicemanager.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
    private static final String TEXT = "# café\nservice a /bin/é \"x y\" \"\"\n  class b\n";
    private static final List<List<String>> WORDS =
            List.of(List.of("service", "a", "/bin/é", "x y", ""), List.of("class", "b"));

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsTheSameInEachEncodingAndLayout(String charset) throws IOException {
        for (String mark : List.of("", "\ufeff")) {
            for (String text : List.of(
                    TEXT,
                    TEXT.strip(),
                    TEXT.replace("\n", "\r\n"),
                    TEXT.replace("\n", "\r"),
                    TEXT.replace("\n", " \n\n\t\n"),
                    TEXT.replace("a /", "a\t\t/").replace("  ", "\u00a0"),
                    TEXT.replace("a /", "a \\\n    /"),
                    TEXT.replace("a /", "a \\  \r\n\t/"),
                    TEXT.replace("b\n", "b # why \\\n"))) {
                assertThat(read((mark + text).getBytes(charset)))
                        .map(Line::words)
                        .as(text)
                        .isEqualTo(WORDS);
            }
        }
    }

    @Test
    void escapesAndQuotesMakeOneWordAndNothingIsExpanded() throws IOException {
        assertThat(read("a\\ b c\"d e\"f \\n\\\\\\\" $HOME a#b *".getBytes(StandardCharsets.UTF_8))
                        .get(0)
                        .words())
                .containsExactly("a b", "cd ef", "\n\\\"", "$HOME", "a#b", "*");
    }

    @Test
    void aStatementHasTheNumberOfItsFirstLine() throws IOException {
        assertThat(read("\na \\\n b\n#\nc".getBytes(StandardCharsets.UTF_8)))
                .map(Line::number)
                .containsExactly(2, 5);
    }

    @Test
    void aQuoteMaySpanLines() throws IOException {
        assertThat(read("a \"b\r\n  # c\n\" d\ne \"f \\\n  g\"".getBytes(StandardCharsets.UTF_8)))
                .map(line -> line.number() + " " + line.words())
                .containsExactly("1 [a, b\n  # c\n, d]", "4 [e, f g]");
    }

    @Test
    void faultsHaveFileLineAndCause() {
        Map.of(
                        "a\nb \"c\nd\ne \"f\"",
                        "2: a quote is not closed",
                        "a\n\nb \\",
                        "3: the last line ends in a backslash",
                        "# é\nb é",
                        "2: this is not valid UTF-8",
                        "a\033[2J",
                        "1: the control character \\u001b")
                .forEach((text, fault) -> assertThatThrownBy(() -> read(text.getBytes(StandardCharsets.ISO_8859_1)))
                        .hasMessageStartingWith(folder.resolve("file") + ":" + fault));
        assertThatThrownBy(() -> read(new byte[(4 << 20) + 1])).hasMessageEndingWith("limit of 4 MiB");
        assertThatThrownBy(() -> ConfigFile.read(folder.resolve("absent"), new Findings()))
                .hasMessageEndingWith("absent: no such file");
        assertThatThrownBy(() -> ConfigFile.read(folder, new Findings())).isInstanceOf(ConfigException.class);
    }

    @Test
    void anyTextGivesWordsOrAFault() throws IOException {
        Random random = new Random(1);
        for (int round = 0; round < 20_000; round++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(12), 0, 7).forEach(i -> text.append("a \"\\\n#\t".charAt(i)));
            Findings findings = new Findings();
            assertThat(new Tokenizer(folder, text.toString(), findings).lines())
                    .noneMatch(line -> line.words().isEmpty());
            assertThat(findings.faults()).allMatch(fault -> fault.matches(".*:\\d+: .*"));
        }
    }

    private List<Line> read(byte[] bytes) throws IOException {
        Findings findings = new Findings();
        List<Line> lines = ConfigFile.read(Files.write(folder.resolve("file"), bytes), findings);
        findings.requireNoFault();
        return lines;
    }
}

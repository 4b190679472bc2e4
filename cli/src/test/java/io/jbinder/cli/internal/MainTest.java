package io.jbinder.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Command;

class MainTest {
    @Command(name = "fail")
    private static final class Failing implements Callable<Integer> {
        private final Exception failure;

        Failing(Exception failure) {
            this.failure = failure;
        }

        @Override
        public Integer call() throws Exception {
            throw failure;
        }
    }

    @Test
    void everyCommandHasHelpAndIsCompleted() {
        String completion = run("completion").out();
        for (String name : Main.commandLine().getSubcommands().keySet()) {
            assertThat(run(name, "--help").out()).contains("Usage: jbinder " + name);
            assertThat(completion).contains("_picocli_jbinder_" + name.replace("-", ""));
        }
        assertThat(completion).contains("idle-peers");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            clas                | Did you mean: jbinder classpath
            bench nope          | unknown suite 'nope'; there are echo, socket
            bench --full echo   | --full runs every suite
            bench --rounds 0    | --rounds must be from 1 to 999, not 0
            bench --time NaN    | --time must be from
            bench --warmup -1   | --warmup must be from
            """)
    void wrongUsageExitsWithTwo(String line, String message) {
        Outcome outcome = run(line.split(" "));
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains(message);
        assertThat(outcome.out()).isEmpty();
    }

    @Test
    void benchKeepsOutOfAFolderThatIsInUse(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("run.json"), "mine");
        assertThat(run("bench", "--out", folder.toString()).err()).contains("is not empty");
        assertThat(run("bench", "--out", file.resolve("below").toString()).err())
                .contains("cannot write results");
        assertThat(file).hasContent("mine");
    }

    @Test
    void aForeseenFailureIsOneLine() {
        assertThat(failWith(new UncheckedIOException(new NoSuchFileException("a\u001b[2J\nb"))))
                .isEqualTo(new Outcome(1, "", "jbinder fail: a\\u001b[2J\\nb: no such file or directory\n"));
    }

    @Test
    void aFaultOfTheProgramKeepsItsStack() {
        Outcome outcome = failWith(new NullPointerException());
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.err()).contains("\tat ");
    }

    private static Outcome failWith(Exception failure) {
        return Outcome.ofCommand(Main.commandLine().addSubcommand(new Failing(failure)), "fail");
    }

    private static Outcome run(String... args) {
        return Outcome.ofCommand(Main.commandLine(), args);
    }
}

package io.jbinder.perf.internal.ab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.perf.internal.compare.Comparison;
import io.jbinder.perf.internal.compare.Verdict;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Git;
import io.jbinder.perf.internal.run.Mode;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.Spellings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs real JMH jars, of today's JMH and of an old one, that know nothing of us. */
class JarExperimentTest {
    private static final Recipe COPY = new Recipe("mkdir out && cp sources out/bench-1.0.jar", "out/bench-*.jar");

    private static ForeignJars current;
    private static ForeignJars old;

    @TempDir
    Path folder;

    private final List<String> progress = new ArrayList<>();
    private Path journal;

    @BeforeAll
    static void compile(@TempDir Path classes) throws IOException {
        current = new ForeignJars("current", classes);
        old = new ForeignJars("old", classes);
    }

    @BeforeEach
    void startJournal() throws IOException {
        journal = Files.createFile(folder.resolve("journal"));
    }

    /** The experiment that {@link #leavesNothingBehindWhenItIsKilled} kills. */
    public static void main(String[] args) throws IOException {
        JarExperiment.Limits limits = new JarExperiment.Limits(2, 2, 0.05);
        try (JarExperiment experiment = new JarExperiment(Path.of(args[0]), limits, List.of(), System.err::println)) {
            experiment.run("HEAD~1", "HEAD", COPY, null);
        }
    }

    @Test
    void forksOfUnchangedJarsTakeTurns() throws IOException {
        old.write(folder.resolve("old.jar"), "old", journal, "shared");
        current.write(folder.resolve("new.jar"), "new", journal, "shared|broken");

        AbExperiment.Outcome outcome =
                run("old.jar", "new.jar", null, 2, "-e", "broken", "-wi", "0", "-i", "4", "-f", "9");

        List<String> events = Files.readAllLines(journal);
        assertThat(events.stream().filter(it -> it.contains("fork")))
                .isEqualTo(Stream.of("old", "new", "old", "new", "new", "old")
                        .map(side -> side + " fork a, b kept")
                        .toList());
        List<String> turns = events.stream().filter(it -> !it.contains("fork")).toList();
        assertThat(turns.subList(turns.size() - 32, turns.size()))
                .isEqualTo(Stream.of("old new new old new old old new new old old new old new new old".split(" "))
                        .flatMap(side -> Stream.of(side + " begin", side + " end"))
                        .toList());
        BenchmarkId id = new BenchmarkId("demo.Foreign.shared", Mode.AVERAGE_TIME, 2, Map.of("text", "a, b"));
        assertThat(Spellings.align(outcome.before(), outcome.after()).results()).containsOnlyKeys(id);
        assertThat(outcome.after().result(id).orElseThrow().score().turns()).hasSize(2);
        assertThat(RunReader.read(folder.resolve("kept/new"))).isEqualTo(outcome.after());
        assertThat(progress).anyMatch(it -> it.startsWith("-f is ignored")).anyMatch(it -> it.contains("round 2 of 2"));
    }

    @Test
    void bothSidesLoseTheTurnsInWhichOneGrewUnlessItAlwaysDoes() throws IOException {
        old.write(folder.resolve("old.jar"), "old", journal, "growing");
        current.write(folder.resolve("new.jar"), "new", journal, "growing");

        AbExperiment.Outcome outcome = run("old.jar", "new.jar", null, 2, "-wi", "0", "-i", "8");

        for (String side : List.of("old", "new")) {
            assertThat(folder.resolve("kept/" + side + "/round-0001-0001.json"))
                    .content()
                    .containsPattern("\"turnsLeftOut\" : \\[(\\d, )*2\\b");
        }
        for (Run run : List.of(outcome.before(), outcome.after())) {
            List<List<Double>> turns =
                    run.results().values().iterator().next().score().turns();
            assertThat(turns.get(0)).hasSizeLessThan(8);
            assertThat(turns.get(1)).hasSize(8);
        }
    }

    @Test
    void buildsTwoCommitsAndAddsRoundsUpToTheLimit() throws IOException {
        Git git = repository("moody");

        AbExperiment.Outcome outcome = run("HEAD~1", "HEAD", COPY, 3);

        assertThat(Comparison.paired(outcome.before(), outcome.after(), 0.05).count(Verdict.TOO_NOISY))
                .isOne();
        assertThat(outcome.before().results().values())
                .singleElement()
                .satisfies(result -> assertThat(result.score().forks()).hasSize(3));
        assertThat(outcome.before().info().commit()).isEqualTo(git.commit("HEAD~1"));
        assertThat(progress).anyMatch(it -> it.contains("round 3 of at most 3"));
        assertThat(git.run("worktree", "list").lines()).hasSize(1);
    }

    @Test
    void aBenchmarkThatThrowsIsNamedWithItsCause() throws IOException {
        old.write(folder.resolve("old.jar"), "old", journal, "broken");

        assertThatThrownBy(() -> run("old.jar", "old.jar", null, 2))
                .hasMessageContainingAll("Foreign.broken", "failed in 'old.jar'");
        assertThat(progress).anyMatch(it -> it.contains("no such table"));
    }

    @Test
    void namesTheCauseOfBadInput() throws IOException {
        repository("moody");
        Files.writeString(folder.resolve("text.jar"), "no jar");
        old.write(folder.resolve("a.jar"), "old", journal, "shared");
        old.write(folder.resolve("b.jar"), "new", journal, "moody");

        assertThatThrownBy(() -> run("a.jar", "absent.jar", null, 2)).hasMessageContaining("'absent.jar' is no jar");
        assertThatThrownBy(() -> run("a.jar", "text.jar", null, 2)).hasMessageContaining("not a jar of JMH benchmarks");
        assertThatThrownBy(() -> run("a.jar", "b.jar", null, 2)).hasMessageContaining("share no benchmark");
        assertThatThrownBy(() -> run("a.jar", "a.jar", null, 2, "-l")).hasMessageContaining("runs no benchmark");
        assertThatThrownBy(() -> run("a.jar", "a.jar", null, 2, "((")).hasMessageContaining("JMH did not start");
        assertThat(progress).anyMatch(it -> it.contains("Unclosed group"));
        assertThatThrownBy(() -> run("HEAD", "nowhere", COPY, 2)).hasMessageContaining("'nowhere' is not a commit");
        assertThatThrownBy(() -> run("HEAD", "HEAD", new Recipe("true", "a.jar"), 2))
                .hasMessageContaining("matches no file");
        assertThatThrownBy(() -> run("HEAD", "HEAD", new Recipe("echo no compiler; exit 3", "a.jar"), 2))
                .hasMessageContaining("status 3");
        assertThat(progress).contains("no compiler");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void leavesNothingBehindWhenItIsKilled(boolean forcibly, @TempDir Path temporary) throws Exception {
        Git git = repository("stuck");
        Process command = new ProcessBuilder(
                        Workshop.JAVA,
                        "-XX:-UsePerfData",
                        "-XX:TieredStopAtLevel=1",
                        "-Djava.io.tmpdir=" + temporary,
                        "-cp",
                        System.getProperty("java.class.path"),
                        getClass().getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        try {
            while (command.isAlive() && !Files.readString(journal).contains("stuck")) {
                Thread.sleep(10);
            }
            List<ProcessHandle> started = command.descendants().toList();
            assertThat(started).as(Files.readString(folder.resolve("log"))).hasSizeGreaterThanOrEqualTo(4);

            if (forcibly) {
                command.destroyForcibly();
            } else {
                command.destroy();
            }
            while (started.stream()
                    .anyMatch(it -> it.isAlive() && it.info().command().isPresent())) {
                Thread.sleep(10);
            }
        } finally {
            command.destroy();
            command.waitFor();
        }
        assertThat(temporary).isEmptyDirectory();
        assertThat(git.run("worktree", "list").lines()).hasSize(1);
    }

    private AbExperiment.Outcome run(String oldName, String newName, Recipe recipe, int maxRounds, String... options)
            throws IOException {
        JarExperiment.Limits limits = new JarExperiment.Limits(2, maxRounds, 0.05);
        try (JarExperiment experiment = new JarExperiment(folder, limits, List.of(options), progress::add)) {
            return experiment.run(oldName, newName, recipe, folder.resolve("kept"));
        }
    }

    /** Two commits, whose "sources" are the jars that {@link #COPY} builds. */
    private Git repository(String benchmarks) throws IOException {
        Git git = new Git(folder);
        try {
            git.run("init");
        } catch (IOException e) {
            assumeTrue(false, "needs git");
        }
        for (String side : List.of("old", "new")) {
            old.write(folder.resolve("sources"), side, journal, benchmarks);
            git.run("add", "sources");
            git.run(("-c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit -m " + side)
                    .split(" "));
        }
        return git;
    }
}

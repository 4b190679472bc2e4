package io.jbinder.perf.internal.ab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.Git;
import io.jbinder.perf.internal.run.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs on a small repository whose launcher stands in for one that cannot take turns, and reports the score that its
 * commit holds. DistributionIT has real builds take turns.
 */
class AbExperimentTest {
    @TempDir
    Path repository;

    private Git git;

    @BeforeEach
    void createRepository() throws IOException {
        git = new Git(repository);
        try {
            git.run("init");
        } catch (IOException e) {
            assumeTrue(false, "needs git");
        }
        Path launcher = Files.writeString(repository.resolve("jbinder"), """
                #!/bin/sh
                [ -s results.json ] || { echo "it does not compile"; exit 3; }
                [ "$2" = --help ] && exit 0
                if [ "$2" = endless ]; then
                    trap 'rm "$3"; exit 1' TERM
                    : > "$3"
                    while sleep 0.05; do :; done
                fi
                echo "$(cat name) $1 $2 $3 $4" >> '%s'
                mkdir "$6" && cp results.json "$6"
                """.formatted(repository.resolve("turns")));
        launcher.toFile().setExecutable(true);
        commit("broken", "");
        commit("old", new Samples().time("a.B.c", 100).json());
        commit("new", new Samples().time("a.B.c", 120).json());
    }

    @Test
    void alternatesWholeRoundsAndLeavesNothingBehind() throws IOException {
        try (AbExperiment experiment = new AbExperiment(repository, line -> {})) {
            AbExperiment.Outcome outcome = experiment.run("HEAD~1", "HEAD", 2, List.of("echo"), null);
            assertThat(outcome.paired()).isFalse();
            assertThat(forks(outcome.before())).containsExactly(100.0, 100.0);
            assertThat(forks(outcome.after())).containsExactly(120.0, 120.0);
        }
        assertThat(Files.readAllLines(repository.resolve("turns")))
                .isEqualTo(Stream.of("old", "new", "new", "old")
                        .map(it -> it + " bench echo --rounds 1")
                        .toList());
        assertThat(git.run("worktree", "list").lines()).hasSize(1);
    }

    @Test
    void aFolderIsRunAsItIsAndKeptRunsAreNeverOverwritten(@TempDir Path out) throws IOException {
        Files.writeString(
                repository.resolve("results.json"),
                new Samples().time("a.B.c", 150).json());

        try (AbExperiment experiment = new AbExperiment(repository, line -> {})) {
            experiment.run("HEAD", repository.toString(), 2, List.of("echo"), out);
        }
        try (AbExperiment again = new AbExperiment(repository, line -> {})) {
            assertThatThrownBy(() -> again.run("HEAD~1", "HEAD", 2, List.of("echo"), out))
                    .hasMessageContaining(out.resolve("old") + " exists");
        }

        assertThat(forks(RunReader.read(out.resolve("old")))).containsExactly(120.0, 120.0);
        assertThat(forks(RunReader.read(out.resolve("new")))).containsExactly(150.0, 150.0);
        assertThat(git.run("status", "--porcelain")).contains("M results.json");
    }

    @Test
    void aFailedBuildShowsItsOutputAndLeavesNothingBehind() throws IOException {
        List<String> progress = new ArrayList<>();
        try (AbExperiment experiment = new AbExperiment(repository, progress::add)) {
            assertThatThrownBy(() -> experiment.run("HEAD", "HEAD~2", 2, List.of(), null))
                    .hasMessageContainingAll("HEAD~2", "status 3");
        }
        assertThat(progress).contains("it does not compile");
        assertThat(git.run("worktree", "list").lines()).hasSize(1);
    }

    @Test
    void aBenchmarkThatIsStoppedGetsToRemoveItsFiles() throws Exception {
        Path itsFile = repository.resolve("mapped");
        FutureTask<AbExperiment.Outcome> run;
        try (AbExperiment experiment = new AbExperiment(repository, line -> {})) {
            run = new FutureTask<>(
                    () -> experiment.run("HEAD~1", "HEAD", 2, List.of("endless", itsFile.toString()), null));
            new Thread(run).start();
            while (!Files.exists(itsFile) && !run.isDone()) {
                Thread.sleep(10);
            }
        }
        assertThatThrownBy(run::get).hasMessageContaining("stopped");
        assertThat(itsFile).doesNotExist();
        assertThat(git.run("worktree", "list").lines()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"nowhere", "--all"})
    void anUnknownCommitIsNamed(String ref) throws IOException {
        try (AbExperiment experiment = new AbExperiment(repository, line -> {})) {
            assertThatThrownBy(() -> experiment.run("HEAD", ref, 2, List.of(), null))
                    .hasMessageContaining("'" + ref + "' is not a commit");
        }
    }

    private void commit(String name, String results) throws IOException {
        Files.writeString(repository.resolve("name"), name);
        Files.writeString(repository.resolve("results.json"), results);
        git.run("add", ".");
        git.run(
                "-c",
                "user.name=test",
                "-c",
                "user.email=test@example.org",
                "-c",
                "commit.gpgsign=false",
                "commit",
                "-m",
                name);
    }

    private static List<Double> forks(Run run) {
        return run.results().values().iterator().next().score().forks();
    }
}

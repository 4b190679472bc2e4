package io.jbinder.cli.internal.perf;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.cli.internal.Outcome;
import io.jbinder.perf.internal.history.History;
import io.jbinder.perf.internal.run.Machine;
import io.jbinder.perf.internal.run.RunInfo;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PerfCommandTest {
    @TempDir
    Path folder;

    private String out;
    private String err;

    @Test
    void compareExitsByWhatItFound() throws IOException {
        Path old = results("old.json", 100, 100);
        assertThat(perf("compare", old, results("same.json", 101, 100))).isZero();
        assertThat(perf("compare", old, results("faster.json", 50, 100))).isZero();
        Path slower = results("slower.json", 120, 100);
        assertThat(perf("compare", old, slower, "--format", "markdown")).isOne();
        assertThat(out).startsWith("**Regression**: 1 slower, 1 unchanged.");
        assertThat(perf("compare", old, slower, "--threshold", 30, "--format", "json"))
                .isZero();
        assertThat(out).contains("\"regression\": false");
    }

    @Test
    void aPeerOnTheCommandLineExcusesASlowerMachine() throws IOException {
        Path old = results("old.json", 100, 100);
        Path slowMachine = results("new.json", 150, 150);
        assertThat(perf("compare", old, slowMachine)).isOne();
        assertThat(perf("compare", "--peer", "ours", "limit", old, slowMachine)).isZero();
        assertThat(perf("compare", "--peer", "ours", "limt", old, slowMachine)).isEqualTo(2);
        assertThat(err).contains("'limt'");
    }

    @Test
    void pairedRunsAreJudgedForkByFork() throws IOException {
        String forks = """
                [{"benchmark":"a.B.c","mode":"avgt","primaryMetric":{"scoreUnit":"ns/op","rawData":%s}}]
                """;
        Path old = Files.writeString(folder.resolve("old.json"), forks.formatted("[[100],[300],[200]]"));
        Path slower = Files.writeString(folder.resolve("new.json"), forks.formatted("[[120],[361],[239]]"));

        assertThat(perf("compare", old, slower)).isEqualTo(2);
        assertThat(perf("compare", "--paired", old, slower)).isOne();
        assertThat(perf("compare", "--paired", slower, "--history", folder)).isEqualTo(2);
        assertThat(err).contains("--paired needs two runs");
    }

    @Test
    void abSaysThatItNeedsACheckout() {
        assertThat(perf("ab", "HEAD~1", "HEAD")).isEqualTo(2);
        assertThat(err).contains("is no checkout of JBinder");
    }

    @Test
    void abTakesJarsAndRecipes() {
        assertThat(perf("ab", "absent.jar", "other.jar", "--", "-p", "n=1")).isEqualTo(2);
        assertThat(err).contains("'absent.jar' is no jar file");
        assertThat(perf("ab", "\0.jar", "other.jar")).isEqualTo(2);
        assertThat(err).contains("cannot be a file's name here").doesNotContain("Exception");
        assertThat(perf("ab", "HEAD~1", "HEAD", "--build", "make")).isEqualTo(2);
        assertThat(err).contains("--build and --jar go together");
        assertThat(perf("ab", "a.jar", "b.jar", "--rounds", 8, "--max-rounds", 4))
                .isEqualTo(2);
        assertThat(err).contains("--max-rounds is 4, and should be 8 or more");
    }

    @Test
    void noEvidenceIsNoPassExceptAgainstAnEmptyHistory() throws IOException {
        Path run = results("run.json", 100, 100);
        Path renamed = Files.writeString(folder.resolve("renamed.json"), "[" + entry("other", 100) + "]");
        assertThat(perf("compare", run, renamed)).isEqualTo(2);
        assertThat(out).contains("No verdict: 2 missing, 1 new.");
        assertThat(err).contains("no benchmark could be compared");
        assertThat(perf("compare", run, "--history", Files.createDirectory(folder.resolve("empty"))))
                .isZero();
    }

    @Test
    void aDoublingOfOneTargetIsNotHiddenByAnother() throws IOException {
        for (String side : List.of("old", "new")) {
            Files.createDirectory(folder.resolve(side));
            results(side + "/jvm.json", 100, 100);
            results(side + "/js.json", side.equals("old") ? 1000 : 2000, 1000);
        }
        assertThat(perf("compare", folder.resolve("old"), folder.resolve("new")))
                .isOne();
        assertThat(out).containsPattern("B.ours @source=js .* slower").contains("1 slower, 3 unchanged");
    }

    @Test
    void unusableInputIsStatusTwo() throws IOException {
        Path good = results("good.json", 100, 100);
        assertThat(perf("compare", good, folder.resolve("absent.json"))).isEqualTo(2);
        assertThat(err).contains("absent.json: no such file").hasLineCount(1);
        assertThat(perf("compare", good, "--history", folder.resolve("absent"))).isEqualTo(2);
        assertThat(perf("compare", good, good, "--format", "xml")).isEqualTo(2);
        assertThat(perf("compare", good, good, "--threshold", 0)).isEqualTo(2);
        assertThat(perf("compare")).isEqualTo(2);
        assertThat(perf("report", "--history", folder)).isEqualTo(2);
        assertThat(perf("record", good, "--history", good)).isEqualTo(2);
        assertThat(perf("ab", "HEAD", "HEAD", "--rounds", 1)).isEqualTo(2);
    }

    @Test
    void oneBadFileKeepsTheWholeRunOutOfTheHistory() throws IOException {
        Path history = folder.resolve("history");
        Path cut = Files.writeString(folder.resolve("cut.json"), "[{\"benchmark\":");
        assertThat(perf("record", results("good.json", 100, 100), cut, "--history", history))
                .isEqualTo(2);
        assertThat(err).contains("cut.json: truncated");
        assertThat(history).doesNotExist();
    }

    @Test
    void recordsComparesAndReportsAHistory() throws IOException {
        Path history = folder.resolve("history");
        for (int i = 0; i < 3; i++) {
            assertThat(perf(
                            "record",
                            results("run.json", 100 + i, 100),
                            "--history",
                            history,
                            "--commit",
                            "c" + i,
                            "--peer",
                            "ours",
                            "limit"))
                    .isZero();
        }
        RunInfo recorded = new History(history).runs().get(0).info();
        assertThat(recorded).isEqualTo(new RunInfo(recorded.time(), "c0", "21", Machine.current()));

        assertThat(perf("compare", results("new.json", 200, 200), "--history", history))
                .isZero();
        assertThat(perf("compare", history, results("new.json", 130, 100))).isOne();

        Path page = folder.resolve("site/report.html");
        Path chart = folder.resolve("ratios.svg");
        assertThat(perf("report", "--history", history, "--out", page, "--svg", chart))
                .isZero();
        assertThat(out).contains(page.toString());
        assertThat(page).content(StandardCharsets.UTF_8).contains("\"commit\":\"c0\"", "\"commit\":\"c2\"");
        assertThat(chart).content(StandardCharsets.UTF_8).contains("B.ours vs B.limit");
    }

    private int perf(Object... arguments) {
        Outcome outcome = Outcome.of(
                Stream.concat(Stream.of("perf"), Stream.of(arguments)).toArray());
        out = outcome.out();
        err = outcome.err();
        return outcome.status();
    }

    private Path results(String name, double ours, double limit) throws IOException {
        return Files.writeString(folder.resolve(name), "[" + entry("ours", ours) + "," + entry("limit", limit) + "]");
    }

    private static String entry(String method, double level) {
        return """
                {"benchmark":"a.B.%s","mode":"avgt","jdkVersion":"21",
                 "primaryMetric":{"scoreUnit":"ns/op","rawData":[[%s],[%s],[%s]]}}
                """.formatted(method, level - 1, level, level + 1);
    }
}

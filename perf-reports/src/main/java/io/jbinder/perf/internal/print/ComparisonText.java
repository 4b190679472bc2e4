package io.jbinder.perf.internal.print;

import io.jbinder.perf.internal.compare.Comparison;
import io.jbinder.perf.internal.compare.Finding;
import io.jbinder.perf.internal.compare.Verdict;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Labels;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A comparison for people: for the terminal, or as Markdown for a pull request. */
public final class ComparisonText {
    private static final Set<String> FIGURES = Set.of("Before", "After", "Change");
    private static final String PEERS = "Peers, which measure the machine and are not judged";

    private final Comparison comparison;
    private final Labels labels;

    public ComparisonText(Comparison comparison) {
        this.comparison = comparison;
        Stream<Finding> findings = Stream.concat(
                comparison.benchmarks().stream().flatMap(row -> row.findings().stream()), comparison.peers().stream());
        this.labels = new Labels(findings.map(finding -> finding.gauge().id()).toList());
    }

    public String terminal() {
        StringBuilder text = new StringBuilder(benchmarks(row -> true).terminal());
        if (!comparison.peers().isEmpty()) {
            text.append('\n').append(PEERS).append(":\n").append(peers().terminal());
        }
        text.append('\n');
        comparison
                .warnings()
                .forEach(it -> text.append("Note: ").append(Escape.terminal(it)).append('\n'));
        return text.append(headline())
                .append(": ")
                .append(counts())
                .append(".\n")
                .toString();
    }

    public String markdown() {
        StringBuilder text = new StringBuilder("**" + headline() + "**: " + counts() + ".\n");
        comparison
                .warnings()
                .forEach(it -> text.append("\n> ").append(Escape.markdown(it)).append('\n'));
        Table news = benchmarks(row -> row.verdict() != Verdict.UNCHANGED);
        if (!news.isEmpty()) {
            text.append('\n').append(news.markdown());
        }
        return text
                + folded("Unchanged", benchmarks(row -> row.verdict() == Verdict.UNCHANGED))
                + folded(PEERS, peers());
    }

    private static String folded(String summary, Table table) {
        return table.isEmpty()
                ? ""
                : "\n<details><summary>" + summary + "</summary>\n\n" + table.markdown() + "\n</details>\n";
    }

    private String headline() {
        if (comparison.whyUndecided().isPresent()) {
            return "No verdict";
        }
        return comparison.hasRegression() ? "Regression" : "No regression";
    }

    private String counts() {
        String counts = Stream.of(Verdict.values())
                .filter(verdict -> comparison.count(verdict) > 0)
                .map(verdict -> comparison.count(verdict) + " " + verdict.words())
                .collect(Collectors.joining(", "));
        return counts.isEmpty() ? "no benchmarks" : counts;
    }

    /** A line for each benchmark's main metric, and one for every other metric that changed. */
    private Table benchmarks(Predicate<Comparison.Row> shown) {
        Table table = new Table(
                List.of("Benchmark", "Metric", "Before", "After", "Change", "95% interval", "Verdict", "Note"),
                FIGURES);
        for (Comparison.Row row : comparison.benchmarks().stream().filter(shown).toList()) {
            List<Finding> findings = row.findings();
            add(
                    table,
                    labels.of(row.id()),
                    findings.get(0),
                    findings.get(0).verdict().words(),
                    note(findings.get(0)));
            findings.stream()
                    .skip(1)
                    .filter(it -> it.verdict() == Verdict.SLOWER || it.verdict() == Verdict.FASTER)
                    .forEach(it -> add(table, "", it, it.verdict().words(), ""));
        }
        return table;
    }

    private Table peers() {
        Table table =
                new Table(List.of("Peer", "Metric", "Before", "After", "Change", "95% interval", "", ""), FIGURES);
        comparison
                .peers()
                .forEach(finding -> add(table, labels.of(finding.gauge().id()), finding, "", ""));
        return table;
    }

    private String note(Finding finding) {
        BenchmarkId peer = finding.gauge().peer();
        if (peer == null) {
            return finding.note();
        }
        return "ratio to " + labels.of(peer) + (finding.note().isEmpty() ? "" : "; " + finding.note());
    }

    private static void add(Table table, String name, Finding finding, String verdict, String note) {
        boolean bytes = finding.gauge().isAllocation();
        table.add(
                name,
                bytes ? "allocation" : finding.gauge().metric(),
                Figures.value(finding.before(), finding.unit()),
                Figures.value(finding.after(), finding.unit()),
                Figures.change(finding.change(), bytes),
                Double.isNaN(finding.low())
                        ? ""
                        : Figures.change(finding.low(), bytes) + " to " + Figures.change(finding.high(), bytes),
                verdict,
                note);
    }
}

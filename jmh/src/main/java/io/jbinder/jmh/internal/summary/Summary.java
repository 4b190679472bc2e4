package io.jbinder.jmh.internal.summary;

import io.jbinder.jmh.internal.benchmark.FirstCallBenchmark;
import io.jbinder.jmh.internal.benchmark.IdleBenchmark;
import io.jbinder.jmh.internal.meter.Meter;
import io.jbinder.jmh.internal.suite.Case;
import io.jbinder.jmh.internal.suite.Suite;
import io.jbinder.jmh.internal.suite.Suites;
import io.jbinder.perf.internal.peers.PeerRatio;
import io.jbinder.perf.internal.print.Figures;
import io.jbinder.perf.internal.print.RatioTable;
import io.jbinder.perf.internal.print.Table;
import io.jbinder.perf.internal.read.RunReader;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.Series;
import io.jbinder.perf.internal.run.Unit;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a run directory holds, as text. */
public final class Summary {
    /** A figure of a single-shot case. */
    private record Single(String benchmark, String metric, String title) {}

    private static final List<Single> SINGLES = List.of(
            new Single("FirstCall", FirstCallBenchmark.IN_MAIN, "From opening the driver to the first answer"),
            new Single("FirstCall", MetricNames.SCORE, "The same, with starting and ending the JVM"),
            new Single("Death", MetricNames.SCORE, "From kill -9 to the death notice"),
            new Single("Idle", IdleBenchmark.CPU, "Share of a core, idle server with 100 peers"),
            new Single("Idle", IdleBenchmark.HEAP, "Heap for an idle channel, on one side"),
            new Single("Idle", IdleBenchmark.SHARED, "Resident shared memory for an idle channel"));

    private final Run run;
    private final Measurements measurements;
    private final List<Case> cases;

    public Summary(Path runDirectory) {
        run = RunReader.read(runDirectory);
        measurements = new Measurements(runDirectory);
        cases = Suite.union(Suites.ALL).cases().stream()
                .filter(measurements::has)
                .toList();
    }

    /** The table of ratios, and what the first case allocates. */
    public String headline() {
        Case echo = Suites.HEADLINE.cases().get(0);
        String ratios = RatioTable.terminal(PeerRatio.of(run));
        return !measurements.has(echo)
                ? ratios
                : ratios + "\nBetween two JVMs a call allocates " + measurements.figure(echo, Meter.CALLER_HEAP)
                        + " in the caller and " + measurements.figure(echo, Meter.SERVER_HEAP)
                        + " in the server, and takes " + measurements.figure(echo, MetricNames.CPU) + " of CPU time.\n";
    }

    public String terminal() {
        return tables(RatioTable::terminal, Table::terminal);
    }

    public String markdown() {
        return tables(RatioTable::markdown, Table::markdown);
    }

    Run run() {
        return run;
    }

    private String tables(Function<List<PeerRatio>, String> ratioFormat, Function<Table, String> format) {
        List<PeerRatio> ratios = PeerRatio.of(run);
        return Stream.concat(
                        Stream.of(ratios).filter(rows -> !rows.isEmpty()).map(ratioFormat),
                        Stream.of(costs(), singles(), load())
                                .filter(table -> table.terminal().lines().count() > 1)
                                .map(format))
                .collect(Collectors.joining("\n"));
    }

    private Table costs() {
        List<String> titles =
                List.of("Case", "Score", "p50", "p99", "p99.9", "CPU a call", "Caller's heap", "Server's heap");
        List<String> metrics = List.of(
                MetricNames.SCORE, "p50", "p99", "p99.9", MetricNames.CPU, Meter.CALLER_HEAP, Meter.SERVER_HEAP);
        Table table = new Table(titles, Set.copyOf(titles.subList(1, titles.size())));
        for (Case measured : cases) {
            if (!measured.isSingleShot()) {
                table.add(Stream.concat(
                                Stream.of(measured.name()),
                                metrics.stream().map(metric -> measurements.figure(measured, metric)))
                        .toArray(String[]::new));
            }
        }
        return table;
    }

    private Table singles() {
        Table table = new Table(List.of("Measure", "Value"), Set.of("Value"));
        for (Single single : SINGLES) {
            cases.stream()
                    .filter(measured -> measured.selector().name().startsWith(single.benchmark() + "Benchmark."))
                    .forEach(measured -> table.add(single.title(), measurements.figure(measured, single.metric())));
        }
        return table;
    }

    private Table load() {
        List<String> titles = List.of("Fixed rate", "Offered", "Achieved", "p50", "p99", "p99.9");
        Table table = new Table(titles, Set.copyOf(titles.subList(1, titles.size())));
        for (Series.LoadCurve curve : run.series().load()) {
            // The lightest load, the last that was kept up with, and saturation. The report draws every step.
            int steps = curve.points().size();
            IntStream.of(0, steps - 2, steps - 1)
                    .filter(step -> step >= 0 && step < steps)
                    .distinct()
                    .mapToObj(curve.points()::get)
                    .forEach(point -> table.add(
                            curve.name(),
                            Figures.value(point.offeredPerSecond(), Unit.RATE),
                            Figures.value(point.achievedPerSecond(), Unit.RATE),
                            latency(point, "p50"),
                            latency(point, "p99"),
                            latency(point, "p99.9")));
        }
        return table;
    }

    private static String latency(Series.LoadPoint point, String percentile) {
        return Figures.value(point.latencyNs().getOrDefault(percentile, Double.NaN), Unit.TIME);
    }
}

package io.jbinder.perf.internal.report;

import io.jbinder.perf.internal.peers.Peers;
import io.jbinder.perf.internal.peers.TieNames;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Labels;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Numbers;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.Unit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Sorts a run's results into charts, so that what belongs together is drawn together. */
final class LatencyCharts {
    private static final Pattern SIZE_PARAM = Pattern.compile("(?i).*(size|payload|bytes|length)");
    /** More lines than colours cannot be told apart. */
    private static final int MAX_LINES = 8;

    /** {@code x} names the horizontal axis. */
    record Chart(String title, String x, String unit, List<Line> lines) {}

    record Line(String name, List<List<Double>> points) {}

    private record Family(String className, String param, String metric, String unit) {}

    private final Run run;
    private final Labels labels;
    private final List<Peers.Tie> ties;
    private final TieNames names;

    LatencyCharts(Run run, Labels labels) {
        this.run = run;
        this.labels = labels;
        this.ties = Peers.of(run).ties();
        this.names = new TieNames(ties, labels);
    }

    /** A chart for each benchmark with its peers, then one for the rest of each class. */
    List<Chart> byPercentile() {
        List<Chart> charts = new ArrayList<>();
        Set<BenchmarkId> drawn = new HashSet<>();
        for (List<Peers.Tie> ofOne : grouped(ties, tie -> tie.ours().id()).values()) {
            Map<BenchmarkId, Line> lines = new LinkedHashMap<>();
            Peers.Tie first = ofOne.get(0);
            lines.put(first.ours().id(), percentiles(names.ours(first), first.ours()));
            for (Peers.Tie tie : ofOne) {
                Result peer = tie.peer();
                if (peer != null) {
                    lines.putIfAbsent(peer.id(), percentiles(names.peer(tie), peer));
                }
            }
            drawn.addAll(lines.keySet());
            add(charts, names.title(first), "percentile", Unit.TIME, lines.values());
        }
        List<Result> rest = run.results().values().stream()
                .filter(it -> !drawn.contains(it.id()))
                .toList();
        grouped(rest, it -> it.id().className()).values().forEach(results -> addClass(charts, results));
        return charts;
    }

    /** A class too large for one chart is split by its sizes, since only equal work is worth comparing. */
    private void addClass(List<Chart> charts, List<Result> results) {
        String name = simpleName(results.get(0).id().className());
        grouped(results, it -> results.size() > MAX_LINES ? sizeParams(it.id()) : "")
                .forEach((sizes, alike) -> {
                    List<Line> lines = alike.stream()
                            .map(it -> percentiles(inClass(it.id()), it))
                            .toList();
                    add(charts, name + sizes, "percentile", Unit.TIME, lines);
                });
    }

    private static String sizeParams(BenchmarkId id) {
        return id.params().entrySet().stream()
                .filter(param -> SIZE_PARAM.matcher(param.getKey()).matches())
                .map(param -> ", " + param)
                .collect(Collectors.joining());
    }

    /** A chart for each class that has a size parameter, with a line for each method and other parameters. */
    List<Chart> bySize() {
        Map<Family, List<Result>> families = new LinkedHashMap<>();
        for (Result result : run.results().values()) {
            String metric = result.typicalMetric();
            String unit = result.metric(metric).orElseThrow().unit();
            result.id().params().forEach((param, value) -> {
                if (SIZE_PARAM.matcher(param).matches() && Numbers.parse(value).orElse(0) > 0) {
                    Family family = new Family(result.id().className(), param, metric, unit);
                    families.computeIfAbsent(family, absent -> new ArrayList<>())
                            .add(result);
                }
            });
        }
        List<Chart> charts = new ArrayList<>();
        families.forEach((family, results) -> add(
                charts,
                simpleName(family.className()) + ", " + family.metric(),
                family.param(),
                family.unit(),
                sizeLines(family, results)));
        return charts;
    }

    /** A line goes by its side in the pairs, unless another line would have the same name. */
    private List<Line> sizeLines(Family family, List<Result> results) {
        Map<BenchmarkId, List<Result>> curves = grouped(results, it -> it.id().without(family.param()));
        curves.values().removeIf(sizes -> sizes.size() < 2);
        Map<BenchmarkId, String> sides = new HashMap<>();
        for (Peers.Tie tie : ties) {
            Result peer = tie.peer();
            if (peer != null && !tie.pair().own() && !tie.pair().peerName().isEmpty()) {
                sides.putIfAbsent(tie.ours().id().without(family.param()), names.ours(tie));
                sides.putIfAbsent(peer.id().without(family.param()), names.peer(tie));
            }
        }
        sides.keySet().retainAll(curves.keySet());
        List<Line> lines = new ArrayList<>();
        curves.forEach((id, sizes) -> {
            String side = sides.get(id);
            String name = side != null && Collections.frequency(sides.values(), side) == 1 ? side : inClass(id);
            lines.add(sizes(name, family, sizes));
        });
        return lines;
    }

    private static Line percentiles(String name, Result result) {
        SortedMap<Double, Metric> points = new TreeMap<>();
        result.metrics().forEach((metric, values) -> {
            if (MetricNames.isPercentile(metric) && values.unit().equals(Unit.TIME)) {
                points.put(MetricNames.percent(metric), values);
            }
        });
        return line(name, points);
    }

    private static Line sizes(String name, Family family, List<Result> results) {
        SortedMap<Double, Metric> points = new TreeMap<>();
        for (Result result : results) {
            String size = result.id().params().getOrDefault(family.param(), "");
            points.put(
                    Numbers.parse(size).orElseThrow(),
                    result.metric(family.metric()).orElseThrow());
        }
        return line(name, points);
    }

    private static Line line(String name, SortedMap<Double, Metric> points) {
        return new Line(
                name,
                points.entrySet().stream()
                        .filter(point -> point.getValue().isPositive())
                        .map(point -> List.of(point.getKey(), point.getValue().median()))
                        .toList());
    }

    private static void add(List<Chart> charts, String title, String x, String unit, Collection<Line> lines) {
        List<Line> drawable =
                lines.stream().filter(line -> line.points().size() > 1).toList();
        for (int from = 0; from < drawable.size(); from += MAX_LINES) {
            charts.add(new Chart(title, x, unit, drawable.subList(from, Math.min(from + MAX_LINES, drawable.size()))));
        }
    }

    /** The label without the class, which the chart's title gives. */
    private String inClass(BenchmarkId id) {
        String label = labels.of(id);
        String prefix = simpleName(id.className()) + ".";
        return label.startsWith(prefix) ? label.substring(prefix.length()) : label;
    }

    private static String simpleName(String className) {
        return className.substring(className.lastIndexOf('.') + 1);
    }

    private static <K, V> Map<K, List<V>> grouped(List<V> values, Function<V, K> key) {
        return values.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }
}

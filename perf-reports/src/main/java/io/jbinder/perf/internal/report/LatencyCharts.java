package io.jbinder.perf.internal.report;

import io.jbinder.perf.internal.peers.Peers;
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

    LatencyCharts(Run run, Labels labels) {
        this.run = run;
        this.labels = labels;
    }

    /** A chart for each benchmark with its peers, then one for the rest of each class. */
    List<Chart> byPercentile() {
        List<Chart> charts = new ArrayList<>();
        Set<BenchmarkId> drawn = new HashSet<>();
        for (List<Peers.Tie> ties :
                grouped(Peers.of(run).ties(), tie -> tie.ours().id()).values()) {
            Map<BenchmarkId, Line> lines = new LinkedHashMap<>();
            Result ours = ties.get(0).ours();
            lines.put(ours.id(), percentiles(labels.of(ours.id()), ours));
            for (Peers.Tie tie : ties) {
                Result peer = tie.peer();
                if (peer != null) {
                    String name = tie.pair().peerName();
                    lines.putIfAbsent(peer.id(), percentiles(name.isEmpty() ? labels.of(peer.id()) : name, peer));
                }
            }
            drawn.addAll(lines.keySet());
            String title = ties.get(0).pair().title();
            add(charts, title.isEmpty() ? labels.of(ours.id()) : title, "percentile", Unit.TIME, lines.values());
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
            String metric = result.metric(MetricNames.MEDIAN).isPresent() ? MetricNames.MEDIAN : MetricNames.SCORE;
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
        families.forEach((family, results) -> {
            List<Line> lines = new ArrayList<>();
            grouped(results, it -> it.id().without(family.param()))
                    .forEach((id, sizes) -> lines.add(sizes(inClass(id), family, sizes)));
            add(charts, simpleName(family.className()) + ", " + family.metric(), family.param(), family.unit(), lines);
        });
        return charts;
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

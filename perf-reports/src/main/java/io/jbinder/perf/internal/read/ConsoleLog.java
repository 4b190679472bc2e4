package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Mode;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.RunInfo;
import io.jbinder.perf.internal.run.Spellings;
import io.jbinder.perf.internal.run.Unit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** What JMH prints while it runs, which has what its table lacks: full names, threads, the JDK and each fork. */
final class ConsoleLog {
    private static final Pattern HEADING = Pattern.compile(
            "# (VM version|VM invoker|VM options|Threads|Benchmark mode|Benchmark|Parameters|Fork|Warmup Fork): (.*)");
    private static final Pattern ITERATION =
            Pattern.compile("(?<!Warmup )Iteration +\\d++: (\\d++[.,]\\d++) (?:.* )?(\\S+/\\S+)\\s*$");
    private static final Pattern JDK = Pattern.compile("JDK ([^,]+), (?:([^,]+), )?.*");
    private static final Map<String, Mode> MODES = Map.of(
            "Throughput", Mode.THROUGHPUT,
            "Average", Mode.AVERAGE_TIME,
            "Sampling", Mode.SAMPLE_TIME,
            "Single", Mode.SINGLE_SHOT);
    /** Below this, three decimals say too little about how forks differ. */
    private static final double SMALLEST_USABLE = 0.1;

    private static final double ROUNDING = 1e-3;

    private record Iteration(double score, String unit) {}

    private record Logged(BenchmarkId id, String setup, List<List<Iteration>> forks) {}

    private final Map<String, String> headings = new HashMap<>();
    private final Map<Object, Map<String, Logged>> benchmarks = new HashMap<>();
    private List<Iteration> fork = new ArrayList<>();

    static boolean isHeading(String line) {
        return HEADING.matcher(line).find();
    }

    void add(String line) {
        Matcher heading = HEADING.matcher(line);
        Matcher iteration = ITERATION.matcher(line);
        if (heading.find()) {
            headings.put(heading.group(1), heading.group(2).strip());
            fork = new ArrayList<>();
            if (heading.group(1).equals("Benchmark")) {
                headings.remove("Parameters");
            } else if (heading.group(1).equals("Fork")) {
                current().ifPresent(logged -> logged.forks().add(fork));
            }
        } else if (iteration.find()) {
            fork.add(new Iteration(Double.parseDouble(iteration.group(1).replace(',', '.')), iteration.group(2)));
        }
    }

    boolean hasBenchmarks() {
        return headings.containsKey("Benchmark");
    }

    RunInfo info() {
        Matcher jdk = JDK.matcher(heading("VM version"));
        return jdk.matches()
                ? new RunInfo(null, null, RunInfo.jdk(jdk.group(1), jdk.group(2) == null ? "" : jdk.group(2)), null)
                : RunInfo.UNKNOWN;
    }

    /** Adds what this log knows to a result from the table. Empty if the log does not have it. */
    Optional<Reading> complete(Result result, int samples) {
        List<Logged> matches = benchmarks.getOrDefault(key(result.id()), Map.of()).values().stream()
                .filter(logged ->
                        Spellings.abbreviates(result.id().name(), logged.id().name()))
                .toList();
        if (matches.size() != 1) {
            return Optional.empty();
        }
        Logged logged = matches.get(0);
        Map<String, Metric> metrics = new LinkedHashMap<>(result.metrics());
        byFork(logged.forks(), result.score(), samples).ifPresent(it -> metrics.put(MetricNames.SCORE, it));
        return Optional.of(new Reading(new Result(logged.id(), 0, metrics), logged.setup()));
    }

    /** A benchmark's own output can break into the iterations' lines, so they must add up to the table's score. */
    private static Optional<Metric> byFork(List<List<Iteration>> forks, Metric table, int samples) {
        List<double[]> scores = forks.stream()
                .map(fork -> fork.stream().mapToDouble(Iteration::score).toArray())
                .toList();
        double[] all = scores.stream().flatMapToDouble(DoubleStream::of).toArray();
        if (forks.size() < 2 || all.length != samples || forks.stream().anyMatch(List::isEmpty)) {
            return Optional.empty();
        }
        Unit unit = Unit.of(forks.get(0).get(0).unit());
        double mean = DoubleStream.of(all).average().orElseThrow();
        boolean agrees = unit.name().equals(table.unit())
                && Math.abs(table.median() / unit.factor() - mean) <= ROUNDING + 1e-8 * mean;
        return agrees && mean >= SMALLEST_USABLE
                ? Optional.of(Metrics.ofIterations(MetricNames.SCORE, unit, scores))
                : Optional.empty();
    }

    private Optional<Logged> current() {
        Mode mode = MODES.get(heading("Benchmark mode").split("[ ,]", 2)[0]);
        String threads = heading("Threads").split(" ", 2)[0];
        if (mode == null || !hasBenchmarks() || !threads.matches("\\d{1,9}")) {
            return Optional.empty();
        }
        Map<String, String> params = new HashMap<>();
        for (String param : heading("Parameters").replaceAll("^\\(|\\)$", "").split(", (?=[\\w$]+ = )", -1)) {
            String[] nameAndValue = param.split(" = ", 2);
            params.put(nameAndValue[0], nameAndValue.length == 2 ? nameAndValue[1] : "");
        }
        BenchmarkId id = new BenchmarkId(heading("Benchmark"), mode, Integer.parseInt(threads), params);
        String setup = String.join(
                " ",
                heading("VM invoker"),
                heading("VM version"),
                Reading.tuning(Stream.of(heading("VM options").split(" ", -1))));
        return Optional.of(benchmarks
                .computeIfAbsent(key(id), absent -> new HashMap<>())
                .computeIfAbsent(id.name(), absent -> new Logged(id, setup, new ArrayList<>())));
    }

    private static Object key(BenchmarkId id) {
        return List.of(id.method(), id.mode(), id.params());
    }

    private String heading(String name) {
        return headings.getOrDefault(name, "");
    }
}

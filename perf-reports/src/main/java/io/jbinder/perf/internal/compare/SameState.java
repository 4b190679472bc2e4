package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The runs of one benchmark, cut down to the rounds in which its peer found the machine in the same state.
 *
 * <p>A host that moves virtual cores between dies changes the cost of a cache miss threefold and leaves that of an
 * instruction alone, so each state has a ratio of its own. The choice looks only at the peer, and so it can favour
 * neither side.
 */
record SameState(Run now, List<Run> earlier, boolean isNarrowed) {
    /** How far a peer's figure may vary within one state. */
    private static final double WIDTH = 2;

    private static final int MIN_ROUNDS = 3;

    /** Leaves the runs as they are unless both sides share a state, and one of them also met another. */
    static SameState of(Run now, List<Run> earlier, BenchmarkId id, @Nullable BenchmarkId peer) {
        SameState whole = new SameState(now, earlier, false);
        if (peer == null) {
            return whole;
        }
        List<Run> here = earlier.stream()
                .filter(run -> !run.info().isOtherMachineThan(now.info()))
                .toList();
        List<Double> after = states(now, id, peer);
        List<Double> before = here.subList(Math.max(0, here.size() - Baseline.MAX_RUNS), here.size()).stream()
                .flatMap(run -> states(run, id, peer).stream())
                .toList();
        if (!spansStates(before) && !spansStates(after)) {
            return whole;
        }
        double low = Stream.concat(before.stream(), after.stream())
                .sorted()
                .max(Comparator.comparingDouble(it -> sharedRounds(before, after, it)))
                .orElseThrow();
        List<Run> kept = here.stream()
                .flatMap(run -> narrow(run, id, peer, low).stream())
                .toList();
        return narrow(now, id, peer, low)
                .filter(narrowed -> !kept.isEmpty())
                .map(narrowed -> new SameState(narrowed, kept, true))
                .orElse(whole);
    }

    /** The peer's figure in each round; none unless the benchmark has the same rounds. */
    private static List<Double> states(Run run, BenchmarkId id, BenchmarkId peer) {
        int rounds = run.result(id).map(result -> result.score().forks().size()).orElse(0);
        return run.result(peer)
                .map(result -> result.metric(MetricNames.MEDIAN).orElse(result.score()))
                .filter(metric -> metric.isPositive() && metric.forks().size() == rounds)
                .map(Metric::forks)
                .orElse(List.of());
    }

    private static boolean spansStates(List<Double> states) {
        return !states.isEmpty() && Collections.max(states) > WIDTH * Collections.min(states);
    }

    /** The effective size of a two-sample test in the state that starts at {@code low}. */
    private static double sharedRounds(List<Double> before, List<Double> after, double low) {
        int left = inState(before, low).size();
        int right = inState(after, low).size();
        return Math.min(left, right) < MIN_ROUNDS ? 0 : (double) left * right / (left + right);
    }

    private static List<Integer> inState(List<Double> states, double low) {
        return IntStream.range(0, states.size())
                .filter(round -> states.get(round) >= low && states.get(round) <= WIDTH * low)
                .boxed()
                .toList();
    }

    private static Optional<Run> narrow(Run run, BenchmarkId id, BenchmarkId peer, double low) {
        List<Double> states = states(run, id, peer);
        List<Integer> rounds = inState(states, low);
        if (rounds.size() < MIN_ROUNDS) {
            return Optional.empty();
        }
        Map<BenchmarkId, Result> results = new HashMap<>();
        for (BenchmarkId each : List.of(id, peer)) {
            Result result = run.result(each).orElseThrow();
            Map<String, Metric> metrics = new HashMap<>(result.metrics());
            metrics.replaceAll((name, metric) -> metric.forks().size() == states.size()
                    ? Metric.ofForks(
                            metric.unit(),
                            rounds.stream().map(metric.forks()::get).toList())
                    : metric);
            results.put(each, new Result(each, result.batchSize(), metrics));
        }
        return Optional.of(new Run(run.info(), results, run.pairs(), run.series()));
    }
}

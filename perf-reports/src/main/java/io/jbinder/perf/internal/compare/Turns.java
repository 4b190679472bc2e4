package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Metric;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;

/**
 * The turns that a benchmark and its peer took in one run. A turn is an iteration of each, or a whole round where the
 * iterations are not known.
 *
 * @param peerByRound the peer's figure in each turn, which tells the state of the machine
 */
record Turns(Run run, Result ours, Result peer, List<List<Double>> peerByRound) {
    /** How far a peer's figure may vary within one state. */
    private static final double STATE_WIDTH = 1.5;

    private static final int MIN_ROUNDS = 3;

    /** The state may change between a peer's iteration and ours, so one turn is not enough. */
    private static final int MIN_TURNS = 2;

    /** A peer that is this far from a state has lost its core, and so has the benchmark at other times of the round. */
    private static final double STALL_FACTOR = 20;

    /** Empty unless the two have the same rounds. */
    static Optional<Turns> of(Run run, BenchmarkId id, BenchmarkId peerId) {
        return run.result(id).flatMap(ours -> run.result(peerId).flatMap(peer -> of(run, ours, peer)));
    }

    private static Optional<Turns> of(Run run, Result ours, Result peer) {
        Metric state = peer.metric(peer.typicalMetric()).orElseThrow();
        if (!state.isPositive() || state.forks().size() != ours.score().forks().size()) {
            return Optional.empty();
        }
        List<List<Double>> byRound = hasTurnsLike(ours.score(), state.turns())
                ? state.turns()
                : state.forks().stream().map(List::of).toList();
        return Optional.of(new Turns(run, ours, peer, byRound));
    }

    DoubleStream states() {
        return peerByRound.stream().flatMap(List::stream).mapToDouble(Double::doubleValue);
    }

    /** The peer's figure in each round that has met the state that starts at {@code low}. */
    DoubleStream statesIn(double low) {
        return choose(low).entrySet().stream()
                .mapToDouble(round -> median(peerByRound.get(round.getKey()), round.getValue()));
    }

    /** The turns in the state that starts at {@code low}; 0 if too few rounds have any. */
    int countIn(double low) {
        Map<Integer, int[]> chosen = choose(low);
        return chosen.size() < MIN_ROUNDS
                ? 0
                : chosen.values().stream().mapToInt(turns -> turns.length).sum();
    }

    /** The two results alone, each fork being the median of its turns in that state. */
    Run narrowedTo(double low) {
        Map<Integer, int[]> chosen = choose(low);
        Map<BenchmarkId, Result> results = new HashMap<>();
        for (Result result : List.of(ours, peer)) {
            Map<String, Metric> metrics = new HashMap<>(result.metrics());
            metrics.replaceAll((name, metric) -> narrow(metric, chosen));
            results.put(result.id(), new Result(result.id(), result.batchSize(), metrics));
        }
        return new Run(run.info(), results, run.pairs(), run.series());
    }

    /** By round, leaving out those with too few, and those in which the peer stalled again and again. */
    private Map<Integer, int[]> choose(double low) {
        Map<Integer, int[]> chosen = new LinkedHashMap<>();
        for (int round = 0; round < peerByRound.size(); round++) {
            List<Double> states = peerByRound.get(round);
            int[] turns = IntStream.range(0, states.size())
                    .filter(turn -> states.get(turn) >= low && states.get(turn) <= STATE_WIDTH * low)
                    .toArray();
            long stalls = states.stream()
                    .filter(state -> state > STALL_FACTOR * low || state < low / STALL_FACTOR)
                    .count();
            if (turns.length >= Math.min(MIN_TURNS, states.size()) && stalls < MIN_TURNS) {
                chosen.put(round, turns);
            }
        }
        return chosen;
    }

    private Metric narrow(Metric metric, Map<Integer, int[]> chosen) {
        if (metric.forks().size() != peerByRound.size()) {
            return metric;
        }
        boolean byTurn = hasTurnsLike(metric, peerByRound);
        return Metric.ofForks(
                metric.unit(),
                chosen.entrySet().stream()
                        .map(round -> byTurn
                                ? median(metric.turns().get(round.getKey()), round.getValue())
                                : metric.forks().get(round.getKey()))
                        .toList());
    }

    private static double median(List<Double> values, int[] indexes) {
        return StatUtils.percentile(
                IntStream.of(indexes).mapToDouble(values::get).toArray(), 50);
    }

    private static boolean hasTurnsLike(Metric metric, List<List<Double>> other) {
        return !other.isEmpty() && sizes(metric.turns()).equals(sizes(other));
    }

    private static List<Integer> sizes(List<List<Double>> turns) {
        return turns.stream().map(List::size).toList();
    }
}

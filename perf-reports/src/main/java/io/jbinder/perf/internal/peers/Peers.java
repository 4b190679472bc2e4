package io.jbinder.perf.internal.peers;

import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.Selector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The pairs of a run, resolved to its benchmarks. */
public final class Peers {
    /** One benchmark under one pair. The peer is null if the run lacks it. */
    public record Tie(Pair pair, Result ours, @Nullable Result peer) {}

    private final List<Tie> ties = new ArrayList<>();
    private final Map<BenchmarkId, Tie> yardsticks = new HashMap<>();
    private final Set<BenchmarkId> foreign = new HashSet<>();

    private Peers() {}

    public static Peers of(Run run) {
        Peers peers = new Peers();
        for (Pair pair : run.pairs()) {
            List<Result> candidates = matching(run, pair.peer());
            for (Result ours : matching(run, pair.benchmark())) {
                // A wide selector, such as *, also catches the peer.
                if (!pair.peer().matches(ours.id())) {
                    peers.add(new Tie(pair, ours, closest(ours.id(), pair, candidates)));
                }
            }
            if (!pair.own()) {
                candidates.stream()
                        .filter(candidate -> !pair.peer().anyName() || isVariantOf(pair.benchmark(), candidate))
                        .forEach(candidate -> peers.foreign.add(candidate.id()));
            }
        }
        peers.ties.forEach(tie -> peers.foreign.remove(tie.ours().id()));
        return peers;
    }

    public List<Tie> ties() {
        return ties;
    }

    /** The first tie of a benchmark whose peer was measured and is somebody else's code. */
    public Optional<Tie> yardstick(BenchmarkId id) {
        return Optional.ofNullable(yardsticks.get(id));
    }

    /** The first tie of a benchmark to somebody else's code, be that measured or not. */
    public Optional<Tie> firstRival(BenchmarkId id) {
        return ties.stream()
                .filter(tie -> !tie.pair().own() && tie.ours().id().equals(id))
                .findFirst();
    }

    /** Whether a benchmark is only there to be compared with: a change in it is no change in the project. */
    public boolean isPeer(BenchmarkId id) {
        return foreign.contains(id);
    }

    private void add(Tie tie) {
        ties.add(tie);
        if (tie.peer() != null && !tie.pair().own()) {
            yardsticks.putIfAbsent(tie.ours().id(), tie);
        }
    }

    private static List<Result> matching(Run run, Selector selector) {
        return run.results().values().stream()
                .filter(it -> selector.matches(it.id()))
                .toList();
    }

    private static boolean isVariantOf(Selector benchmark, Result candidate) {
        return new Selector(benchmark.name(), Map.of()).matches(candidate.id());
    }

    private static @Nullable Result closest(BenchmarkId ours, Pair pair, List<Result> candidates) {
        Comparator<Result> closer = Comparator.<Result>comparingInt(it -> -sharedPrefix(ours, it.id()))
                .thenComparing(it -> it.id().threads() != ours.threads())
                .thenComparingInt(it -> it.id().params().size());
        List<Result> fitting = candidates.stream()
                .filter(it -> fits(ours, pair.peer(), it.id()))
                .sorted(closer)
                .toList();
        if (fitting.size() > 1 && closer.compare(fitting.get(0), fitting.get(1)) == 0) {
            BenchmarkId first = fitting.get(0).id();
            throw new BadInputException("the peer '" + pair.peer().text() + "' of " + ours.name()
                    + " fits several benchmarks; name one, such as "
                    + new Selector(first.name(), first.params()).text());
        }
        return fitting.isEmpty() ? null : fitting.get(0);
    }

    private static boolean fits(BenchmarkId ours, Selector peer, BenchmarkId candidate) {
        return candidate.mode() == ours.mode()
                && (!peer.anyName() || candidate.name().equals(ours.name()))
                && candidate.params().entrySet().stream()
                        .allMatch(param -> peer.params().containsKey(param.getKey())
                                || param.getValue()
                                        .equals(ours.params().getOrDefault(param.getKey(), param.getValue())));
    }

    /** In whole packages and classes. */
    private static int sharedPrefix(BenchmarkId a, BenchmarkId b) {
        int mismatch = Arrays.mismatch(a.name().split("\\.", -1), b.name().split("\\.", -1));
        return mismatch < 0 ? Integer.MAX_VALUE : mismatch;
    }
}

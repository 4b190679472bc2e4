package io.jbinder.perf.internal.peers;

import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Labels;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Result;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What tables and charts call a tie and its two sides: the pair's own words, or else the benchmarks' labels. */
public final class TieNames {
    private final Labels labels;
    private final Map<Pair, Long> tiesOfPair;

    public TieNames(List<Peers.Tie> ties, Labels labels) {
        this.labels = labels;
        this.tiesOfPair = ties.stream().collect(Collectors.groupingBy(Peers.Tie::pair, Collectors.counting()));
    }

    public String title(Peers.Tie tie) {
        Pair pair = tie.pair();
        String label = labels.of(tie.ours().id());
        if (pair.title().isEmpty()) {
            return label;
        }
        if (tiesOfPair.getOrDefault(pair, 0L) <= 1) {
            return pair.title();
        }
        BenchmarkId open = tie.ours().id();
        for (String fixed : pair.benchmark().params().keySet()) {
            open = open.without(fixed);
        }
        return pair.title() + ", "
                + (pair.benchmark().anyName() || open.params().isEmpty() ? label : Labels.params(open));
    }

    /** For a legend. "Ours" would say nothing where the peer is ours too. */
    public String ours(Peers.Tie tie) {
        return tie.pair().own() || tie.pair().peerName().isEmpty() ? title(tie) : "Ours";
    }

    public String peer(Peers.Tie tie) {
        Result peer = tie.peer();
        if (!tie.pair().peerName().isEmpty()) {
            return tie.pair().peerName();
        }
        return peer == null ? tie.pair().peer().text() : labels.of(peer.id());
    }
}

package io.jbinder.cli.internal.perf;

import io.jbinder.perf.internal.peers.Peers;
import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Run;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** The options that tie benchmarks to peers, for results that bring no {@code peers.json}. */
final class PeerOptions {
    @Option(
            names = "--peer",
            arity = "2",
            paramLabel = "BENCHMARK PEER",
            hideParamSyntax = true,
            showDefaultValue = Visibility.NEVER,
            description = "Judge BENCHMARK by its ratio to PEER. Each is NAME[:param=value,...]; BENCHMARK may be *.")
    private List<String> selectors = new ArrayList<>();

    @Option(names = "--peers", paramLabel = "FILE", description = "Take such pairs from a peers.json.")
    private @Nullable Path file;

    Run applyTo(Run run) {
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < selectors.size(); i += 2) {
            pairs.add(Pair.of(selectors.get(i), selectors.get(i + 1)));
        }
        List<Pair> typed = List.copyOf(pairs);
        if (file != null) {
            pairs.addAll(Pair.listFrom(Json.read(file).checkVersion()));
        }
        Run paired = run.withPairs(pairs);
        List<Peers.Tie> ties = Peers.of(paired).ties();
        for (Pair pair : typed) {
            // A typing mistake must not quietly fall back to judging raw times.
            if (ties.stream().noneMatch(tie -> tie.pair().equals(pair) && tie.peer() != null)) {
                throw new BadInputException(
                        "--peer: the run has no benchmark '" + pair.benchmark().text() + "' with a peer '"
                                + pair.peer().text() + "'");
            }
        }
        return paired;
    }
}

package io.jbinder.perf.internal.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * An entry of {@code peers.json}: benchmarks, and the peer or limit that is measured beside each of them.
 *
 * @param title empty to use the benchmark's name
 * @param peerName empty to use the peer's name
 * @param target the ratio to reach: at most this for times, at least this for throughput; NaN for none
 * @param headline whether the static chart shows it
 * @param own whether the peer is the project's own code, and so no measure of the machine
 */
public record Pair(
        Selector benchmark,
        Selector peer,
        String metric,
        String title,
        String peerName,
        double target,
        boolean headline,
        boolean own) {
    public static final String FILE = "peers.json";

    public static Pair of(String benchmark, String peer) {
        return new Pair(
                Selector.parse(benchmark), Selector.parse(peer), MetricNames.SCORE, "", "", Double.NaN, false, false);
    }

    /** Reads the {@code pairs} of a {@code peers.json} or of a history's file. */
    public static List<Pair> listFrom(Json root) {
        return root.get("pairs").list().stream().map(Pair::from).toList();
    }

    private static Pair from(Json json) {
        return new Pair(
                selector(json.get("benchmark")),
                selector(json.get("peer")),
                json.get("metric").text(MetricNames.SCORE),
                json.get("title").text(""),
                json.get("peerName").text(""),
                json.get("target").number(Double.NaN),
                json.get("headline").flag(),
                json.get("own").flag());
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("benchmark", benchmark.text())
                .put("peer", peer.text())
                .put("metric", metric)
                .put("title", title)
                .put("peerName", peerName)
                .put("headline", headline)
                .put("own", own);
        return Double.isNaN(target) ? json : json.put("target", target);
    }

    private static Selector selector(Json json) {
        String text = json.text();
        try {
            return Selector.parse(text);
        } catch (BadInputException e) {
            throw json.bad("is wrong: " + e.getMessage());
        }
    }
}

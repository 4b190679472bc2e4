package io.jbinder.perf.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.run.Labels;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.Selector;
import java.util.List;
import org.junit.jupiter.api.Test;

class LatencyChartsTest {
    @Test
    void titlesAndLegendsUseThePairsWords() {
        LatencyCharts charts = charts(pair("a", "peer", "Echo", "Socket", false));
        assertThat(names(charts.byPercentile()))
                .startsWith("Echo, size=8: [Ours, Socket]", "Echo, size=64: [Ours, Socket]");
        assertThat(names(charts.bySize())).containsExactly("Echo, p50: [Ours, b, Socket]");
    }

    @Test
    void oursIsNoNameWhereItFitsTwoLines() {
        LatencyCharts twoOfOurs =
                charts(pair("a", "peer", "A", "Socket", false), pair("b", "peer", "B", "Socket", false));
        assertThat(names(twoOfOurs.bySize())).containsExactly("Echo, p50: [a, b, Socket]");
        LatencyCharts ownPeer = charts(pair("a:size=64", "a:size=8", "Large", "small", true));
        assertThat(names(ownPeer.byPercentile())).startsWith("Large: [Large, small]");
    }

    @Test
    void aPairWithoutWordsKeepsTheLabels() {
        assertThat(names(charts(Pair.of("a", "peer")).byPercentile()))
                .startsWith("Echo.a size=8: [Echo.a size=8, Echo.peer size=8]");
    }

    private static List<String> names(List<LatencyCharts.Chart> charts) {
        return charts.stream()
                .map(chart -> chart.title() + ": "
                        + chart.lines().stream().map(LatencyCharts.Line::name).toList())
                .toList();
    }

    private static Pair pair(String ours, String peer, String title, String peerName, boolean own) {
        return new Pair(Selector.parse(ours), Selector.parse(peer), "p50", title, peerName, Double.NaN, false, own);
    }

    private static LatencyCharts charts(Pair... pairs) {
        Samples samples = new Samples();
        for (String method : List.of("a", "b", "peer")) {
            for (String size : List.of("8", "64")) {
                samples.time("p.Echo." + method, 100)
                        .param("size", size)
                        .secondary("p50", "ns/op", 100)
                        .secondary("p99", "ns/op", 200);
            }
        }
        Run run = samples.run(pairs);
        return new LatencyCharts(run, new Labels(run.results().keySet()));
    }
}

package io.jbinder.perf.internal.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.print.RatioTable;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.Selector;
import java.util.List;
import org.junit.jupiter.api.Test;

class PeersTest {
    @Test
    void aPeerMethodSharesTheParametersThatItHas() {
        Run run = new Samples()
                .time("a.Echo.ours", 10)
                .param("size", "1")
                .param("wait", "spin")
                .time("a.Echo.ours", 60)
                .param("size", "2")
                .param("wait", "spin")
                .time("a.Echo.peer", 20)
                .param("size", "1")
                .time("a.Echo.peer", 30)
                .param("size", "2")
                .time("a.Other.peer", 99)
                .param("size", "2")
                .run(Pair.of("Echo.ours", "peer"));
        assertThat(PeerRatio.of(run)).extracting(PeerRatio::ratio).containsExactly(0.5, 2.0);
    }

    @Test
    void aPeerMayBeAParameter() {
        Run run = new Samples()
                .time("a.Echo.call", 10, 90, 30)
                .param("via", "ours")
                .time("a.Echo.call", 20, 100, 40)
                .param("via", "socket")
                .run(Pair.of("call:via=ours", ":via=socket"));
        PeerRatio ratio = PeerRatio.of(run).get(0);
        assertThat(List.of(ratio.lowest(), ratio.ratio(), ratio.highest())).containsExactly(0.5, 0.75, 0.9);
        assertThat(run.results().keySet()).map(Peers.of(run)::isPeer).containsExactly(false, true);
    }

    @Test
    void oneLimitMayServeEveryBenchmark() {
        Run run = new Samples()
                .time("a.A.x", 2)
                .time("b.B.y", 3)
                .time("c.Limit.spin", 1)
                .run(Pair.of("*", "spin"));
        assertThat(PeerRatio.of(run)).extracting(PeerRatio::ratio).containsExactly(2.0, 3.0);
    }

    @Test
    void ourOwnCodeIsNoYardstick() {
        Pair own = new Pair(Selector.parse("large"), Selector.parse("small"), "score", "", "", 2, false, true);
        Run run = new Samples().time("a.B.large", 3).time("a.B.small", 1).run(own);
        Peers peers = Peers.of(run);
        assertThat(run.results().keySet())
                .noneMatch(id -> peers.isPeer(id) || peers.yardstick(id).isPresent());
        assertThat(RatioTable.outcome(PeerRatio.of(run).get(0))).isEqualTo("short");
    }

    @Test
    void aPeerThatDidNotRunIsMissing() {
        Run run = new Samples().time("a.B.ours", 3).time("a.B.notpeer", 1).run(Pair.of("ours", "peer"));
        assertThat(RatioTable.outcome(PeerRatio.of(run).get(0))).isEqualTo("missing");
    }

    @Test
    void anAmbiguousPeerIsRefused() {
        Run run = new Samples()
                .time("a.B.ours", 1)
                .time("a.B.peer", 1)
                .param("n", "1")
                .time("a.B.peer", 1)
                .param("n", "2")
                .run(Pair.of("ours", "peer"));
        assertThatThrownBy(() -> Peers.of(run)).hasMessageContaining("a.B.peer:n=1");
    }
}

package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.stats.Estimate;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The runs of one benchmark, cut down to the turns in which its peer found the machine in the same state.
 *
 * <p>A host that moves virtual cores between dies changes the cost of a cache miss threefold and leaves that of an
 * instruction alone, so each state has a ratio of its own. The choice looks only at the peer, and so it can favour
 * neither side.
 *
 * @param doubt what is added to the uncertainty of a change in the ratio
 */
record SameState(Run now, List<Run> earlier, boolean isNarrowed, Estimate doubt) {
    /** Busy neighbours slow no two programs alike, so about this share of a change in the peer stays in the ratio. */
    private static final double UNCANCELLED_SHARE = 0.25;

    /** A peer whose figures span this factor has met more than one state. */
    private static final double SPAN_OF_STATES = 2;

    /** How many states are tried, evenly spread over the peer's figures. */
    private static final int CANDIDATES = 200;

    /** Leaves the runs as they are unless both sides share a state, and one of them also met another. */
    static SameState of(Run now, List<Run> earlier, BenchmarkId id, @Nullable BenchmarkId peer) {
        SameState whole = new SameState(now, earlier, false, Estimate.allowance(0));
        if (peer == null) {
            return whole;
        }
        List<Turns> here = earlier.stream()
                .filter(run -> !run.info().isOtherMachineThan(now.info()))
                .flatMap(run -> Turns.of(run, id, peer).stream())
                .toList();
        List<Turns> before = here.subList(Math.max(0, here.size() - Baseline.MAX_RUNS), here.size());
        List<Turns> after = Turns.of(now, id, peer).stream().toList();
        if (!spansStates(before) && !spansStates(after)) {
            return whole;
        }
        return bestShared(before, after)
                .map(low -> new SameState(
                        narrow(after, low).get(0),
                        narrow(here, low),
                        true,
                        Estimate.allowance(UNCANCELLED_SHARE * (level(after, low) - level(before, low)))))
                .orElse(whole);
    }

    private static boolean spansStates(List<Turns> side) {
        DoubleSummaryStatistics states =
                side.stream().flatMapToDouble(Turns::states).summaryStatistics();
        return states.getMax() > SPAN_OF_STATES * states.getMin();
    }

    /** The lower end of the state that gives the strongest test, if the sides share any. */
    private static Optional<Double> bestShared(List<Turns> before, List<Turns> after) {
        double[] states = Stream.concat(before.stream(), after.stream())
                .flatMapToDouble(Turns::states)
                .sorted()
                .toArray();
        int step = 1 + states.length / CANDIDATES;
        Optional<Double> best = Optional.empty();
        double bestSize = 0;
        for (int i = 0; i < states.length; i += step) {
            double size = testSize(before, after, states[i]);
            if (size > bestSize) {
                bestSize = size;
                best = Optional.of(states[i]);
            }
        }
        return best;
    }

    private static double testSize(List<Turns> before, List<Turns> after, double low) {
        double left = before.stream().mapToInt(run -> run.countIn(low)).sum();
        double right = after.stream().mapToInt(run -> run.countIn(low)).sum();
        return left == 0 ? 0 : left * right / (left + right);
    }

    private static double level(List<Turns> side, double low) {
        return Estimate.of(side.stream()
                        .filter(run -> run.countIn(low) > 0)
                        .flatMapToDouble(run -> run.statesIn(low))
                        .map(Math::log)
                        .toArray())
                .centre();
    }

    private static List<Run> narrow(List<Turns> side, double low) {
        return side.stream()
                .filter(run -> run.countIn(low) > 0)
                .map(run -> run.narrowedTo(low))
                .toList();
    }
}

package io.jbinder.jmh.internal.meter;

import io.jbinder.jmh.internal.rig.ServerJvm;
import io.jbinder.perf.internal.turns.Player;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;
import org.openjdk.jmh.runner.IterationType;

/**
 * Makes a fork wait for its turn before each measured iteration. This is a profiler only because that hook runs while
 * JMH's worker threads are asleep.
 */
public final class Turns implements InternalProfiler {
    private final Player player;

    public Turns(String socketFile) {
        player = new Player(socketFile);
    }

    @Override
    public String getDescription() {
        return "Takes turns with other forks";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        if (iteration.getType() == IterationType.MEASUREMENT) {
            try {
                ServerJvm.pauseAll();
                player.awaitTurn();
                ServerJvm.resumeAll();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        return List.of();
    }
}

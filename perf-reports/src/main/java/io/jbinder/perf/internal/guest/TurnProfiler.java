package io.jbinder.perf.internal.guest;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.IterationType;

/**
 * Makes a fork wait for its turn before each measured iteration. A profiler is the hook that every JMH has, and it runs
 * while the worker threads sleep and no clock runs. Java 8 has no Unix sockets, so the referee listens on loopback.
 */
public final class TurnProfiler implements InternalProfiler {
    /** Names the referee's port. Forks inherit the environment, whatever JVM options their benchmark asks for. */
    public static final String PORT_VARIABLE = "JBINDER_TURNS_PORT";

    private final Socket referee = new Socket(Proxy.NO_PROXY);
    private final GrowthWatch growth = new GrowthWatch();
    private long compilingMillis = totalCompilingMillis();

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        if (iteration.getType() != IterationType.MEASUREMENT) {
            return;
        }
        try {
            if (!referee.isConnected()) {
                int port = Integer.parseInt(System.getenv(PORT_VARIABLE));
                referee.connect(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), port));
                referee.setTcpNoDelay(true);
                compilingMillis = totalCompilingMillis();
                growth.beginTurns();
            }
            long before = compilingMillis;
            compilingMillis = totalCompilingMillis();
            referee.getOutputStream().write((int) Math.min(compilingMillis - before, 255));
            if (referee.getInputStream().read() < 0) {
                throw new IOException("the command that hands out turns has ended");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String getDescription() {
        return "Takes turns with a fork of another build";
    }

    @Override
    public Collection<? extends Result<?>> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        return afterIteration(benchmark, iteration);
    }

    /** This and the next two are what a profiler had before JMH 1.10. */
    public Collection<? extends Result<?>> afterIteration(BenchmarkParams benchmark, IterationParams iteration) {
        if (iteration.getType() == IterationType.MEASUREMENT) {
            growth.endTurn();
        }
        return Collections.emptyList();
    }

    public boolean checkSupport(List<String> messages) {
        return true;
    }

    public String label() {
        return "turns";
    }

    private static long totalCompilingMillis() {
        CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
        return jit != null && jit.isCompilationTimeMonitoringSupported() ? jit.getTotalCompilationTime() : 0;
    }
}

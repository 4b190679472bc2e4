package io.jbinder.jmh.internal.meter;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** Makes secondary metrics of what the benchmark reported during an iteration. JMH has no other way in for them. */
public final class CallProfiler implements InternalProfiler {
    private static final Map<String, ScalarResult> REPORTED = new ConcurrentHashMap<>();

    public static void report(String name, double value, String unit) {
        REPORTED.put(name, new ScalarResult(name, value, unit, AggregationPolicy.AVG));
    }

    @Override
    public String getDescription() {
        return "Percentiles, CPU time and heap bytes of a call, over both JVMs";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        REPORTED.clear();
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        return List.copyOf(REPORTED.values());
    }
}

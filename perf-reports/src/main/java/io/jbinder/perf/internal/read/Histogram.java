package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.Json;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The times that JMH's sample mode recorded, with how often it saw each. */
final class Histogram {
    private final NavigableMap<Double, Double> counts = new TreeMap<>();
    private double total;

    /** Reads one iteration: a list of [time, count]. */
    static Histogram from(Json iteration) {
        Histogram histogram = new Histogram();
        for (Json bucket : iteration.list()) {
            List<Json> pair = bucket.list();
            if (pair.size() != 2 || !(pair.get(1).number() >= 0)) {
                throw bucket.bad("should be a time and a count");
            }
            histogram.add(pair.get(0).number(), pair.get(1).number());
        }
        return histogram;
    }

    static Histogram sum(List<Histogram> parts) {
        Histogram sum = new Histogram();
        parts.forEach(part -> part.counts.forEach(sum::add));
        return sum;
    }

    boolean isEmpty() {
        return total == 0;
    }

    double mean() {
        return counts.entrySet().stream()
                        .mapToDouble(it -> it.getKey() * it.getValue())
                        .sum()
                / total;
    }

    double percentile(double percent) {
        double seen = 0;
        for (Map.Entry<Double, Double> bucket : counts.entrySet()) {
            seen += bucket.getValue();
            if (seen * 100 >= total * percent) {
                return bucket.getKey();
            }
        }
        return counts.lastKey();
    }

    private void add(double time, double count) {
        counts.merge(time, count, Double::sum);
        total += count;
    }
}

package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.Mode;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One benchmark of a jar, in one mode and with one set of parameters.
 *
 * @param words as the jar's host names it
 */
record Case(String words) {
    /** The number of threads is not known before it runs. */
    BenchmarkId id() {
        List<String> parts = Stream.of(words.split(" ", -1))
                .map(word -> URLDecoder.decode(word, StandardCharsets.UTF_8))
                .toList();
        Map<String, String> params = new HashMap<>();
        for (int i = 2; i < parts.size(); i += 2) {
            params.put(parts.get(i), parts.get(i + 1));
        }
        return new BenchmarkId(
                parts.get(0), Mode.named(parts.get(1)).orElseThrow(), BenchmarkId.UNKNOWN_THREADS, params);
    }
}

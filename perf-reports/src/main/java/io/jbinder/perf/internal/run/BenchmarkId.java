package io.jbinder.perf.internal.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** What must be equal for two results to be results of the same benchmark. */
public record BenchmarkId(String name, Mode mode, int threads, Map<String, String> params) {
    /** JMH's text table does not say how many threads ran. */
    public static final int UNKNOWN_THREADS = 0;
    /** The parameter that tells apart the results of several machines or targets. No Java field can have this name. */
    public static final String SOURCE = "@source";

    public BenchmarkId {
        SortedMap<String, String> sorted = new TreeMap<>(params);
        // CSV cannot tell an empty parameter from an absent one.
        sorted.values().removeIf(String::isEmpty);
        params = Collections.unmodifiableSortedMap(sorted);
    }

    public static BenchmarkId from(Json json) {
        return new BenchmarkId(
                json.get("benchmark").text(),
                Mode.from(json.get("mode")),
                json.get("threads").integer(1),
                json.get("params").fields(value -> value.text("")));
    }

    /** The fields as JMH's JSON names them. */
    public ObjectNode toJson() {
        ObjectNode json =
                Json.object().put("benchmark", name).put("mode", mode.label()).put("threads", threads);
        return json.set("params", Json.tree(params));
    }

    public String className() {
        return name.substring(0, Math.max(0, name.lastIndexOf('.')));
    }

    public String method() {
        return name.substring(name.lastIndexOf('.') + 1);
    }

    public BenchmarkId with(String param, String value) {
        Map<String, String> more = new HashMap<>(params);
        more.put(param, value);
        return new BenchmarkId(name, mode, threads, more);
    }

    public BenchmarkId without(String param) {
        Map<String, String> others = new HashMap<>(params);
        others.remove(param);
        return new BenchmarkId(name, mode, threads, others);
    }
}

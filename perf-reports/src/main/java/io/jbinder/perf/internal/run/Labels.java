package io.jbinder.perf.internal.run;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Short names for a set of benchmarks: package, mode and threads appear only where they tell two apart. */
public final class Labels {
    private final Map<String, Set<String>> fullNames = new HashMap<>();
    private final Map<String, Set<Mode>> modes = new HashMap<>();
    private final Map<String, Set<Integer>> threads = new HashMap<>();

    public Labels(Collection<BenchmarkId> ids) {
        for (BenchmarkId id : ids) {
            fullNames.computeIfAbsent(shortName(id), name -> new HashSet<>()).add(id.name());
            modes.computeIfAbsent(id.name(), name -> new HashSet<>()).add(id.mode());
            threads.computeIfAbsent(id.name(), name -> new HashSet<>()).add(id.threads());
        }
    }

    public String of(BenchmarkId id) {
        StringJoiner label = new StringJoiner(" ");
        label.add(varies(fullNames, shortName(id)) ? id.name() : shortName(id));
        if (!id.params().isEmpty()) {
            label.add(params(id));
        }
        if (varies(modes, id.name())) {
            label.add("(" + id.mode().label() + ")");
        }
        if (varies(threads, id.name())) {
            label.add("(" + id.threads() + (id.threads() == 1 ? " thread)" : " threads)"));
        }
        return label.toString();
    }

    public static String params(BenchmarkId id) {
        return id.params().entrySet().stream().map(Object::toString).collect(Collectors.joining(" "));
    }

    private static String shortName(BenchmarkId id) {
        return id.name().substring(id.className().lastIndexOf('.') + 1);
    }

    private static boolean varies(Map<String, ? extends Set<?>> variants, String key) {
        Set<?> seen = variants.get(key);
        return seen != null && seen.size() > 1;
    }
}

package io.jbinder.perf.internal.run;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Picks benchmarks: {@code NAME[:param=value,...]}. NAME is the end of the full name, at a dot, or * for any. */
public record Selector(String name, Map<String, String> params) {
    public static Selector parse(String text) {
        int colon = text.indexOf(':');
        if (colon < 0) {
            return new Selector(text, Map.of());
        }
        Map<String, String> params = new TreeMap<>();
        // A comma starts the next parameter only if a name follows, so values may hold commas.
        for (String param : text.substring(colon + 1).split(",(?=[\\w$]+=)", -1)) {
            int equals = param.indexOf('=');
            if (equals < 1) {
                throw new BadInputException("'" + text + "' should have the form NAME[:param=value,...]");
            }
            params.put(param.substring(0, equals), param.substring(equals + 1));
        }
        return new Selector(text.substring(0, colon), params);
    }

    /** True if the name is left open, so that only parameters select. */
    public boolean anyName() {
        return name.isEmpty() || name.equals("*");
    }

    public boolean matches(BenchmarkId id) {
        String full = id.name();
        int before = full.length() - name.length() - 1;
        boolean named = anyName() || (full.endsWith(name) && (before < 0 || full.charAt(before) == '.'));
        return named
                && Spellings.plain(id.params())
                        .entrySet()
                        .containsAll(Spellings.plain(params).entrySet());
    }

    public String text() {
        return params.isEmpty()
                ? name
                : params.entrySet().stream().map(Object::toString).collect(Collectors.joining(",", name + ":", ""));
    }
}

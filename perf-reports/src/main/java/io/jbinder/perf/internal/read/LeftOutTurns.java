package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.Json;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A field that {@code ab} adds to JMH's JSON of one fork: the iterations that are not to be judged, from 0. */
public final class LeftOutTurns {
    private static final String FIELD = "turnsLeftOut";

    private final Set<Integer> turns;

    LeftOutTurns(Json entry) {
        turns = entry.get(FIELD).list().stream().map(turn -> turn.integer(-1)).collect(Collectors.toSet());
    }

    /** What JMH wrote stays as it is. */
    public static String mark(String jmhJson, Set<Integer> turns) {
        return turns.isEmpty() ? jmhJson : jmhJson.replaceFirst("\\{", "{ \"" + FIELD + "\" : " + turns + ",");
    }

    /** The iterations of a fork that remain. */
    List<Json> filter(Json fork) {
        List<Json> all = fork.list();
        return IntStream.range(0, all.size())
                .filter(turn -> !turns.contains(turn))
                .mapToObj(all::get)
                .toList();
    }
}

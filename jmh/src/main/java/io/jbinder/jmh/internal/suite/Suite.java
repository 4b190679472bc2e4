package io.jbinder.jmh.internal.suite;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What one name on the command line measures.
 *
 * @param alone cases that have no peer
 * @param curves what the load generator draws
 */
public record Suite(String name, String description, List<Row> rows, List<Case> alone, List<Curve> curves) {
    /** {@code kind} is a transport, or {@code pool}. */
    public record Curve(String kind, String title, boolean foreign) {}

    static Suite of(String name, String description, Row... rows) {
        return new Suite(name, description, List.of(rows), List.of(), List.of());
    }

    static Suite withoutPeers(String name, String description, Case... cases) {
        return new Suite(name, description, List.of(), List.of(cases), List.of());
    }

    /** Joins suites into one, in which what they share is measured once. */
    public static Suite union(List<Suite> suites) {
        return new Suite(
                "", "", gather(suites, Suite::rows), gather(suites, Suite::alone), gather(suites, Suite::curves));
    }

    /** Each peer follows the first case that it is compared with. */
    public List<Case> cases() {
        return Stream.concat(rows.stream().flatMap(row -> Stream.of(row.ours(), row.peer())), alone.stream())
                .distinct()
                .toList();
    }

    /** The cases in groups: those that rows tie together, directly or through others, share one. */
    public List<List<Case>> heats() {
        Map<Case, Case> leaders = new LinkedHashMap<>();
        cases().forEach(each -> leaders.put(each, each));
        for (Row row : rows) {
            Case leader = leaders.get(row.ours());
            Case absorbed = leaders.get(row.peer());
            leaders.replaceAll((each, current) -> current.equals(absorbed) ? leader : current);
        }
        Map<Case, List<Case>> heats = new LinkedHashMap<>();
        leaders.forEach((each, leader) ->
                heats.computeIfAbsent(leader, none -> new ArrayList<>()).add(each));
        return List.copyOf(heats.values());
    }

    private static <T> List<T> gather(List<Suite> suites, Function<Suite, List<T>> part) {
        return suites.stream().map(part).flatMap(List::stream).distinct().toList();
    }
}

package io.jbinder.servicemanager.internal.init;

import io.jbinder.servicemanager.internal.config.Line;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One {@code service} section. Only the parser changes it. */
final class RcService {
    final Line line;
    final String name;
    final List<String> command;
    final Map<String, String> environment = new LinkedHashMap<>();

    /** The registry keys that it declares. */
    final Set<String> keys = new LinkedHashSet<>();

    /** The {@code restart} and {@code class_restart} commands. */
    final List<Line> onRestart = new ArrayList<>();

    List<String> classes = List.of("default");

    @Nullable
    Integer uid;

    /** The primary group, then the others. */
    List<Integer> gids = List.of();

    boolean disabled;
    boolean oneshot;
    boolean critical;

    RcService(Line line, String name, List<String> command) {
        this.line = line;
        this.name = name;
        this.command = command;
    }
}

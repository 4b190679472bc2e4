package io.jbinder.servicemanager.internal.init;

import io.jbinder.servicemanager.internal.config.Line;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One {@code service} section. Only the parser changes it. */
final class RcService {
    final Line line;
    final String name;
    final List<String> command;
    final Map<String, String> environment = new LinkedHashMap<>();

    /** The registry keys that it declares, and where. */
    final Map<String, Line> keys = new LinkedHashMap<>();

    /** The options that {@link Restrictions} applies. */
    final List<Line> restrictions = new ArrayList<>();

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
    boolean overrides;
    boolean imported;

    RcService(Line line, String name, List<String> command) {
        this.line = line;
        this.name = name;
        this.command = command;
    }
}

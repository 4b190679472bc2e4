package io.jbinder.servicemanager.internal.init;

import io.jbinder.servicemanager.internal.config.ConfigException;
import io.jbinder.servicemanager.internal.config.ConfigFile;
import io.jbinder.servicemanager.internal.config.Line;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A checked .rc file. */
public final class RcFile {
    final Map<String, RcService> services = new LinkedHashMap<>();

    /** The {@code start} and {@code class_start} commands. */
    final List<Line> onInit = new ArrayList<>();

    final List<String> warnings = new ArrayList<>();

    RcFile() {}

    /** Throws {@link ConfigException} at the first fault. */
    public static RcFile read(Path file) {
        return new RcParser().parse(ConfigFile.read(file));
    }

    /** What the file says that has no effect, each with file and line. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** The service or the class that a command names. */
    List<RcService> targetsOf(Line command) {
        String target = command.arguments().get(0);
        boolean isClass = command.keyword().startsWith("class_");
        return services.values().stream()
                .filter(service -> isClass ? service.classes.contains(target) : service.name.equals(target))
                .toList();
    }

    List<RcService> startedOnInit() {
        return onInit.stream()
                .flatMap(command -> targetsOf(command).stream()
                        .filter(service ->
                                !service.disabled || command.keyword().equals("start")))
                .distinct()
                .toList();
    }
}

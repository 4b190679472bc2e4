package io.jbinder.servicemanager.internal.init;

import io.jbinder.servicemanager.internal.config.ConfigException;
import io.jbinder.servicemanager.internal.config.Findings;
import io.jbinder.servicemanager.internal.config.Line;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What some .rc files say together. */
public final class RcFile {
    /**
     * When a service would run.
     *
     * @param onDemandFor the names, and with {@code bind:} the packages, that start it
     */
    public record Plan(String service, boolean withManager, List<String> onDemandFor, List<String> command) {}

    final Map<String, RcService> services = new LinkedHashMap<>();

    /** The {@code start} and {@code class_start} commands. */
    final List<Line> onInit = new ArrayList<>();

    RcFile() {}

    /** Throws {@link ConfigException} with the first fatal fault. */
    public static RcFile read(Path file) {
        Findings findings = new Findings();
        RcFile rc = read(List.of(file), findings);
        findings.requireNoFault();
        return rc;
    }

    /** Reads files and folders to their end. If that finds a fatal fault, the result must not be run. */
    public static RcFile read(List<Path> paths, Findings findings) {
        RcFile rc = new RcParser(findings).parse(RcSources.read(paths, findings));
        if (!findings.isFull()) {
            RcReferences.check(rc, findings);
        }
        return rc;
    }

    /** Warns of what this process, on this machine, could not do as the files say. */
    public void checkAgainstMachine(Findings findings) {
        services.values().forEach(service -> Launcher.foresee(service, findings));
    }

    public List<Plan> plan() {
        Set<RcService> onStart = new HashSet<>(startedOnInit());
        return services.values().stream()
                .map(each -> new Plan(each.name, onStart.contains(each), List.copyOf(each.keys.keySet()), each.command))
                .toList();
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

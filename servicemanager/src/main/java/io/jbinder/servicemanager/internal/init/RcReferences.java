package io.jbinder.servicemanager.internal.init;

import io.jbinder.servicemanager.internal.config.Findings;
import io.jbinder.servicemanager.internal.config.Line;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks how services and commands refer to each other, once all files are read and all overrides made. */
final class RcReferences {
    private RcReferences() {}

    static void check(RcFile rc, Findings findings) {
        checkNames(rc, findings);
        rc.onInit.forEach(command -> checkTarget(rc, command, findings));
        Set<RcService> started = new HashSet<>(rc.startedOnInit());
        for (RcService service : rc.services.values()) {
            service.onRestart.forEach(command -> checkTarget(rc, command, findings));
            if (service.keys.isEmpty() && !started.contains(service)) {
                findings.warn(
                        service.line,
                        "nothing can start '%1$s': it needs an 'interface', or 'start %1$s' under 'on init'"
                                .formatted(service.name));
            }
        }
    }

    /** A name starts one service. An imported one yields it. */
    private static void checkNames(RcFile rc, Findings findings) {
        Map<String, Line> declared = new HashMap<>();
        List<RcService> importedLast = rc.services.values().stream()
                .sorted(Comparator.comparing(service -> service.imported))
                .toList();
        for (RcService service : importedLast) {
            new LinkedHashMap<>(service.keys).forEach((key, line) -> {
                Line earlier = declared.putIfAbsent(key, line);
                if (earlier == null) {
                    return;
                }
                String clash = "'" + line.arguments().get(1) + "' is already declared " + earlier.placeFrom(line);
                if (service.imported) {
                    findings.tolerate(line.fault(clash + ", so this line is ignored"));
                    service.keys.remove(key);
                } else {
                    findings.add(line.fault(clash));
                }
            });
        }
    }

    /** No fault, since Android's files name services of files that need not be here. */
    private static void checkTarget(RcFile rc, Line command, Findings findings) {
        if (rc.targetsOf(command).isEmpty()) {
            String target = command.arguments().get(0);
            findings.warn(
                    command,
                    command.keyword().startsWith("class_")
                            ? "no service has the class '" + target + "'"
                            : "there is no service '" + target + "' in the files read, so this line does nothing");
        }
    }
}

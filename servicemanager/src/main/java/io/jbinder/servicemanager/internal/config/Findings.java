package io.jbinder.servicemanager.internal.config;

import io.jbinder.parcel.internal.text.Printable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The faults and warnings of some files. A fault keeps the manager from starting, and a warning does not. */
public final class Findings {
    /** What is no such file at all has a fault in every line. */
    private static final int MAX_FAULTS = 1000;

    private record Finding(int file, int line, @Nullable ConfigException fault, String text) {}

    private final List<Finding> findings = new ArrayList<>();
    private final Map<Path, Integer> fileOrder = new HashMap<>();
    private int faults;

    /** Notes the fault that the step throws, if any. Past the limit of faults, no step runs. */
    public void attempt(Runnable step) {
        try {
            if (!isFull()) {
                step.run();
            }
        } catch (ConfigException fault) {
            add(fault);
        }
    }

    public void add(ConfigException fault) {
        if (!isFull()) {
            faults++;
            findings.add(new Finding(orderOf(fault.file), fault.line, fault, String.valueOf(fault.getMessage())));
        }
    }

    public void warn(Line line, String text) {
        findings.add(new Finding(orderOf(line.file()), line.number(), null, line.locate("warning: " + text)));
    }

    public void warn(Path file, String text) {
        findings.add(new Finding(orderOf(file), 0, null, Printable.of(file + ": warning: " + text)));
    }

    public boolean isFull() {
        return faults == MAX_FAULTS;
    }

    /** Throws {@link ConfigException} with the first fault, if there is one. */
    public void requireNoFault() {
        for (Finding finding : sorted()) {
            if (finding.fault != null) {
                throw finding.fault;
            }
        }
    }

    public List<String> faults() {
        return sorted().stream()
                .filter(each -> each.fault != null)
                .map(Finding::text)
                .toList();
    }

    public List<String> warnings() {
        return sorted().stream()
                .filter(each -> each.fault == null)
                .map(Finding::text)
                .toList();
    }

    /** By file in the order of reading, and within a file from top to bottom. */
    public List<String> all() {
        List<String> all = new ArrayList<>(sorted().stream().map(Finding::text).toList());
        if (isFull()) {
            all.add("stopped after " + MAX_FAULTS + " faults");
        }
        return all;
    }

    int orderOf(Path file) {
        return fileOrder.computeIfAbsent(file, added -> fileOrder.size());
    }

    private List<Finding> sorted() {
        return findings.stream()
                .sorted(Comparator.comparingInt(Finding::file).thenComparingInt(Finding::line))
                .toList();
    }
}

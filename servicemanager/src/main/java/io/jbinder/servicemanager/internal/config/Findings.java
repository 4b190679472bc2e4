package io.jbinder.servicemanager.internal.config;

import io.jbinder.parcel.internal.text.Printable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The faults and warnings of some files. A fault keeps the manager from starting, unless it is tolerated: then the
 * faulty part has been left out.
 */
public final class Findings {
    /** What is no such file at all has a fault in every line. */
    private static final int MAX_FAULTS = 1000;

    private record Finding(Path file, int line, @Nullable ConfigException fault, boolean fatal, String text) {}

    private final List<Finding> findings = new ArrayList<>();
    private final Map<Path, Integer> fileOrder = new HashMap<>();
    private int faults;
    private int tolerated;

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
            note(new Finding(fault.file, fault.line, fault, true, String.valueOf(fault.getMessage())));
        }
    }

    /** Past the limit it is not listed, but reading goes on, since the rest will run. */
    public void tolerate(ConfigException fault) {
        if (tolerated < MAX_FAULTS) {
            tolerated++;
            note(new Finding(fault.file, fault.line, fault, false, String.valueOf(fault.getMessage())));
        }
    }

    /** Takes over the findings of a part that is left out. */
    public void tolerate(Findings part) {
        for (Finding finding : part.findings) {
            if (finding.fault == null) {
                note(finding);
            } else {
                tolerate(finding.fault);
            }
        }
    }

    public void warn(Line line, String text) {
        note(new Finding(line.file(), line.number(), null, false, line.locate("warning: " + text)));
    }

    public void warn(Path file, String text) {
        note(new Finding(file, 0, null, false, Printable.of(file + ": warning: " + text)));
    }

    public boolean isFull() {
        return faults == MAX_FAULTS;
    }

    public boolean hasFatalFault() {
        return faults > 0;
    }

    /** Throws {@link ConfigException} with the first fault that is not tolerated, if there is one. */
    public void requireNoFault() {
        for (Finding finding : sorted()) {
            if (finding.fatal && finding.fault != null) {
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
        } else if (tolerated == MAX_FAULTS) {
            all.add("only the first " + MAX_FAULTS + " faults of imported files are listed");
        }
        return all;
    }

    /** Files are listed in the order of their first mention. */
    public int orderOf(Path file) {
        return fileOrder.computeIfAbsent(file, added -> fileOrder.size());
    }

    private void note(Finding finding) {
        orderOf(finding.file);
        findings.add(finding);
    }

    private List<Finding> sorted() {
        return findings.stream()
                .sorted(Comparator.comparingInt((Finding each) -> orderOf(each.file))
                        .thenComparingInt(Finding::line))
                .toList();
    }
}

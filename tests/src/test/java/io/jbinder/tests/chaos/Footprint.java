package io.jbinder.tests.chaos;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.ProcessSnapshot;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;

/** What a process at rest holds, after a collection. */
record Footprint(
        long heapKib,
        long mappings,
        long descriptors,
        long references,
        long nodes,
        long buffers,
        Map<String, Long> bytesByClass)
        implements Serializable {
    /** Pools of threads, parcels and messages fill up to their limits during a run. */
    static final long HEAP_SLACK_KIB = 2048;

    private static final int CLASSES_SHOWN = 6;

    static Footprint of(BinderProcess process) throws IOException {
        System.gc();
        // As of the collection: the present use would count each thread's fresh allocation buffer.
        long heap = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getCollectionUsage() != null)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
        ProcessSnapshot snapshot = process.snapshot();
        return new Footprint(
                heap >> 10,
                Files.readAllLines(Path.of("/proc/self/maps")).stream()
                        .filter(line -> line.contains("memfd:"))
                        .count(),
                new File("/proc/self/fd").list().length,
                snapshot.references().size(),
                snapshot.nodes().size(),
                snapshot.peers().stream()
                        .mapToLong(peer -> peer.buffersInUse() + peer.waiting())
                        .sum(),
                countBytesByClass());
    }

    /** The classes that account for most of the heap's growth, in KiB. */
    List<String> growthSince(Footprint before) {
        return bytesByClass.entrySet().stream()
                .map(each -> Map.entry(
                        each.getKey(), (each.getValue() - before.bytesByClass.getOrDefault(each.getKey(), 0L)) >> 10))
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(CLASSES_SHOWN)
                .map(each -> each.getKey() + " " + each.getValue())
                .toList();
    }

    @Override
    public String toString() {
        return heapKib + " KiB of heap, " + mappings + " mappings, " + descriptors + " descriptors, " + references
                + " references, " + nodes + " nodes, " + buffers + " buffers";
    }

    private static Map<String, Long> countBytesByClass() throws IOException {
        try {
            String histogram = (String) ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "gcClassHistogram",
                            new Object[] {null},
                            new String[] {String[].class.getName()});
            return histogram
                    .lines()
                    .map(line -> line.strip().split(" +"))
                    .filter(columns -> columns[0].endsWith(":"))
                    .collect(Collectors.toMap(columns -> columns[3], columns -> Long.valueOf(columns[2]), Long::sum));
        } catch (JMException e) {
            throw new IOException(e);
        }
    }

    /** The names of what has grown. */
    List<String> leaksSince(Footprint before) {
        return Stream.of(
                        heapKib > before.heapKib + HEAP_SLACK_KIB ? "heap" : null,
                        mappings > before.mappings ? "mappings" : null,
                        descriptors > before.descriptors ? "descriptors" : null,
                        references > before.references ? "references" : null,
                        nodes > before.nodes ? "nodes" : null,
                        buffers > 0 ? "buffers" : null)
                .filter(Objects::nonNull)
                .toList();
    }
}

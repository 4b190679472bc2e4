package io.jbinder.jmh.internal.meter;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The CPU time and heap that a JVM's Java threads used. The main thread only steers a benchmark, and is left out. */
public record Usage(long cpuNs, long heapBytes) {
    public static final Usage NONE = new Usage(0, 0);

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final long MAIN_THREAD = Stream.of(THREADS.getThreadInfo(THREADS.getAllThreadIds()))
            .filter(thread -> thread != null && thread.getThreadName().equals("main"))
            .mapToLong(thread -> thread.getThreadId())
            .findFirst()
            .orElse(-1);

    public static Mark mark() {
        return new Mark();
    }

    public Usage plus(Usage other) {
        return new Usage(cpuNs + other.cpuNs, heapBytes + other.heapBytes);
    }

    /** The counters of each thread at one moment. */
    public static final class Mark {
        private final long[] threads = THREADS.getAllThreadIds();
        private final long[] cpuNs = THREADS.getThreadCpuTime(threads);
        private final long[] heapBytes = THREADS.getThreadAllocatedBytes(threads);

        private Mark() {}

        /** A thread that has ended since the mark takes its counters with it. */
        public Usage usageSince() {
            Mark now = new Mark();
            Map<Long, Usage> before = byThread();
            Usage total = NONE;
            for (Map.Entry<Long, Usage> thread : now.byThread().entrySet()) {
                Usage start = before.getOrDefault(thread.getKey(), NONE);
                total = total.plus(thread.getValue()).plus(new Usage(-start.cpuNs, -start.heapBytes));
            }
            return total;
        }

        private Map<Long, Usage> byThread() {
            Map<Long, Usage> usage = new HashMap<>();
            for (int i = 0; i < threads.length; i++) {
                if (threads[i] != MAIN_THREAD && cpuNs[i] >= 0 && heapBytes[i] >= 0) {
                    usage.put(threads[i], new Usage(cpuNs[i], heapBytes[i]));
                }
            }
            return usage;
        }
    }
}

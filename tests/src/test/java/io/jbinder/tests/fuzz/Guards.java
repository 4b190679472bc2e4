package io.jbinder.tests.fuzz;

import com.sun.management.ThreadMXBean;
import io.jbinder.platform.internal.os.Linux;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.BitUtil;

/** What turns a silent fault into a failure. */
public final class Guards {
    private static final int PAGE = 64 << 10;

    /** Far above what an input of a few KiB can rightly cause. */
    private static final long MAX_ALLOCATION = 64 << 20;

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private static final ClassLoadingMXBean CLASSES = ManagementFactory.getClassLoadingMXBean();

    private Guards() {}

    /** Memory whose next byte faults, since it lies past the end of its file. It is never freed. */
    static long memory(long size) {
        try {
            long fileSize = BitUtil.align(size, PAGE);
            int fd = Linux.createMemory("fuzz", fileSize);
            long address = Linux.map(fd, fileSize + PAGE, true);
            Linux.close(fd);
            return address + fileSize - size;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns a check that this thread has made no large allocation since. */
    static Runnable allocation() {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        long classes = CLASSES.getTotalLoadedClassCount();
        return () -> {
            long allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
            // Jazzer instruments each new class on this thread, which takes more than any reader does.
            check(
                    allocated < MAX_ALLOCATION || CLASSES.getTotalLoadedClassCount() != classes,
                    allocated + " bytes were allocated");
        };
    }

    /** How many descriptors of this JVM, or with mappings how many of both, are of memory files with that name. */
    public static long memoryFiles(String name, boolean withMappings) throws IOException {
        long count = withMappings
                ? Files.readAllLines(Path.of("/proc/self/maps")).stream()
                        .filter(line -> line.contains("memfd:" + name))
                        .count()
                : 0;
        for (File descriptor : new File("/proc/self/fd").listFiles()) {
            try {
                count += Files.readSymbolicLink(descriptor.toPath()).toString().contains("memfd:" + name) ? 1 : 0;
            } catch (IOException closedSince) {
                // The listing's own descriptor.
            }
        }
        return count;
    }

    public static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}

package io.jbinder.perf.internal.guest;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps the growth of a fork's memory out of its figures. A collector enlarges the heap when it sees fit, long after
 * any warm-up, and the first touch of the new pages can slow a benchmark tenfold for dozens of turns. This notes each
 * turn in which memory reached a new peak, and touches the other new pages before the next turn.
 */
public final class GrowthWatch {
    /** Names the file that gets a line with the number of each such turn, from 0. */
    public static final String FILE_VARIABLE = "JBINDER_GROWTH_FILE";

    /** Touching this much takes a few percent of a usual turn. */
    private static final long NOTABLE_KIB = 1024;

    /** Small enough for every collector to place it among the young objects. */
    private static final int GARBAGE_BYTES = 16 << 10;

    private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");

    private final List<GarbageCollectorMXBean> collectors = ManagementFactory.getGarbageCollectorMXBeans();
    private final byte[] status = new byte[4096];
    private long peakKib;
    private long touchedHeapBytes;
    private int turn;

    /** Written so that the JIT cannot leave out the allocation. */
    volatile byte[] garbage = new byte[0];

    void beginTurns() {
        peakKib = readPeakKib();
    }

    void endTurn() {
        long before = peakKib;
        peakKib = readPeakKib();
        if (peakKib - before >= NOTABLE_KIB) {
            noteTurn();
            // Without a collection the heap has not been resized, and perhaps nothing would ever take the garbage.
            if (Runtime.getRuntime().totalMemory() != touchedHeapBytes && collections() > 0) {
                touchNewPages();
                peakKib = readPeakKib();
            }
        }
        turn++;
    }

    private void noteTurn() {
        try (OutputStream out = new FileOutputStream(System.getenv(FILE_VARIABLE), true)) {
            out.write((turn + "\n").getBytes(StandardCharsets.US_ASCII));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Allocates up to the next collection, and so through all the room that the benchmark is about to use. */
    private void touchNewPages() {
        touchedHeapBytes = Runtime.getRuntime().totalMemory();
        long before = collections();
        for (long left = Runtime.getRuntime().freeMemory();
                left > 0 && collections() == before;
                left -= GARBAGE_BYTES) {
            garbage = new byte[GARBAGE_BYTES];
        }
    }

    private long collections() {
        long count = 0;
        for (GarbageCollectorMXBean collector : collectors) {
            count += collector.getCollectionCount();
        }
        return count;
    }

    /** The last known peak, where the system does not tell. */
    private long readPeakKib() {
        try (InputStream in = new FileInputStream("/proc/self/status")) {
            Matcher peak = PEAK.matcher(new String(status, 0, Math.max(0, in.read(status)), StandardCharsets.US_ASCII));
            return peak.find() ? Long.parseLong(peak.group(1)) : peakKib;
        } catch (IOException noProc) {
            return peakKib;
        }
    }
}

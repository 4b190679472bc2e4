package io.jbinder.engine.internal.channel;

import java.io.File;
import java.util.logging.Level;
import java.util.logging.Logger;
import net.openhft.chronicle.bytes.BytesStore;

/**
 * Starts Chronicle Bytes without a word on stderr. Left alone, it has SLF4J complain in a program with no logger, asks
 * for two more JVM flags for a buffer cleaner that arenas never use, and leaves an empty folder in the temp directory.
 */
public final class Chronicle {
    private static final String SLF4J_VERBOSITY = "slf4j.internal.verbosity";
    private static final String CLEANER_LOGGER = "net.openhft.chronicle.core.internal.cleaner";

    private static boolean started;

    private Chronicle() {}

    /** Slow the first time, so a process calls it when it opens, ahead of its first call. */
    public static synchronized void start() {
        if (started) {
            return;
        }
        boolean verbosityIsOurs = System.getProperties().putIfAbsent(SLF4J_VERBOSITY, "ERROR") == null;
        Logger cleanerLogger = Logger.getLogger(CLEANER_LOGGER);
        Level level = cleanerLogger.getLevel();
        cleanerLogger.setLevel(Level.OFF);
        File folder = new File(System.getProperty("java.io.tmpdir"), "target");
        boolean folderWasThere = folder.exists();
        try {
            BytesStore.lazyNativeBytesStoreWithFixedCapacity(1).releaseLast();
            started = true;
        } finally {
            cleanerLogger.setLevel(level);
            if (!folderWasThere) {
                // This fails, rightly, if anybody has put something in it.
                folder.delete();
            }
            if (verbosityIsOurs) {
                System.clearProperty(SLF4J_VERBOSITY);
            }
        }
    }
}

package io.jbinder.platform.internal.jvm;

import org.jspecify.annotations.Nullable;

/** Warnings, through the {@code io.jbinder} system logger. A peer that provokes them without end gets them counted. */
public final class Log {
    private static final int MAX_PER_SECOND = 50;

    private static long secondStart = System.nanoTime();
    private static int inThisSecond;
    private static long suppressed;

    private Log() {}

    public static void warn(String message) {
        warn(message, null);
    }

    public static void warn(String message, @Nullable Throwable cause) {
        long missed = admit();
        if (missed < 0) {
            return;
        }
        String text = missed == 0 ? message : message + " (" + missed + " earlier warnings were left out)";
        try {
            System.getLogger("io.jbinder").log(System.Logger.Level.WARNING, text, cause);
        } catch (RuntimeException | LinkageError loggerFailed) {
            // Out of descriptors, a logger cannot load its classes. That must not end a driver thread.
            System.err.println("JBinder: " + text);
        }
    }

    /** Returns how many warnings were left out before this one, or -1 to leave this one out. */
    private static synchronized long admit() {
        long now = System.nanoTime();
        if (now - secondStart > 1_000_000_000L) {
            secondStart = now;
            inThisSecond = 0;
        }
        if (++inThisSecond > MAX_PER_SECOND) {
            suppressed++;
            return -1;
        }
        long missed = suppressed;
        suppressed = 0;
        return missed;
    }
}

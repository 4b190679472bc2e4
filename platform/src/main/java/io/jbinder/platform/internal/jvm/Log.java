package io.jbinder.platform.internal.jvm;

import java.lang.ref.Reference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Warnings, through the {@code io.jbinder} system logger. A peer that provokes them without end gets them counted.
 *
 * <p>Logging never throws. Of the warnings that meet a full heap or stack, the first comes later and the rest are
 * counted.
 */
@SuppressWarnings({"ReachabilityFenceUsage", "StaticAssignmentOfThrowable"}) // A trial allocation; a postponed cause.
public final class Log {
    private static final int MAX_PER_SECOND = 50;
    /** A logging library that runs out of memory while it starts stays broken, for the host too. */
    private static final int BYTES_FOR_FIRST_WARNING = 1 << 20;

    private static final Chore CATCH_UP = new Chore(Log::writePostponed);

    private static volatile boolean hasLogged;

    // Guarded by the class.
    private static long secondStart = System.nanoTime();
    private static int inThisSecond;
    private static long suppressed;
    private static @Nullable String postponed;
    private static @Nullable Throwable postponedCause;

    private Log() {}

    public static void warn(String message) {
        warn(message, null);
    }

    public static void warn(String message, @Nullable Throwable cause) {
        try {
            if (admit()) {
                write(message, cause);
            }
        } catch (VirtualMachineError shortage) {
            postpone(message, cause);
        }
    }

    private static void write(String message, @Nullable Throwable cause) {
        Headroom.checkToBegin();
        if (!hasLogged) {
            Reference.reachabilityFence(new byte[BYTES_FOR_FIRST_WARNING]);
        }
        long missed = takeSuppressed();
        String text = missed == 0 ? message : message + " (" + missed + " earlier warnings were left out)";
        try {
            System.getLogger("io.jbinder").log(System.Logger.Level.WARNING, text, cause);
            hasLogged = true;
        } catch (VirtualMachineError shortage) {
            throw shortage;
        } catch (Throwable loggerFailed) {
            // Out of descriptors, a logger cannot load its classes.
            System.err.println("JBinder: ".concat(text));
        }
    }

    private static synchronized boolean admit() {
        long now = System.nanoTime();
        if (now - secondStart > 1_000_000_000L) {
            secondStart = now;
            inThisSecond = 0;
        }
        boolean admitted = ++inThisSecond <= MAX_PER_SECOND;
        suppressed += admitted ? 0 : 1;
        return admitted;
    }

    private static synchronized long takeSuppressed() {
        long missed = suppressed;
        suppressed = 0;
        return missed;
    }

    private static synchronized void postpone(String message, @Nullable Throwable cause) {
        if (postponed != null) {
            suppressed++;
            return;
        }
        postponed = message;
        postponedCause = cause;
        CATCH_UP.runAfter(0);
    }

    private static void writePostponed() {
        String message;
        Throwable cause;
        synchronized (Log.class) {
            message = postponed;
            cause = postponedCause;
        }
        try {
            write(Objects.requireNonNull(message), cause);
        } catch (StackOverflowError e) {
            // This thread has all its stack, so the fault is the cause's, and would come again.
            write(Objects.requireNonNull(message), null);
        }
        synchronized (Log.class) {
            postponed = null;
            postponedCause = null;
        }
    }
}

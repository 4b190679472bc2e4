package io.jbinder.tests.harness;

import io.jbinder.platform.internal.jvm.Handles;
import io.jbinder.platform.internal.jvm.Log;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** What the library has logged in this JVM since the last {@link #clear()}. It is kept off stderr. */
public final class Warnings {
    private static final Logger LOGGER = Logger.getLogger("io.jbinder");
    private static final Queue<String> SEEN = new ConcurrentLinkedQueue<>();

    static {
        LOGGER.setUseParentHandlers(Boolean.getBoolean("showWarnings"));
        LOGGER.setFilter((LogRecord entry) ->
                SEEN.add(entry.getMessage() + (entry.getThrown() == null ? "" : ": " + entry.getThrown())));
    }

    private Warnings() {}

    /** Also starts the log's second afresh, so that one test's flood cannot swallow the next one's warning. */
    public static void clear() {
        SEEN.clear();
        try {
            Handles.inside(MethodHandles.lookup(), Log.class)
                    .findStaticVarHandle(Log.class, "inThisSecond", int.class)
                    .setVolatile(0);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    public static List<String> all() {
        return List.copyOf(SEEN);
    }

    public static long count(String text) {
        return SEEN.stream().filter(warning -> warning.contains(text)).count();
    }

    public static void await(String text) throws Exception {
        Await.until("a warning with: " + text, () -> count(text) > 0);
    }
}

package io.jbinder.jmh.internal.meter;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import one.profiler.AsyncProfiler;
import org.jspecify.annotations.Nullable;

/** Runs async-profiler in this JVM during the measured iterations, if system properties ask for it. */
public final class Flames {
    public static final String EVENT_PROPERTY = "jbinder.bench.profile";
    public static final String FOLDER_PROPERTY = "jbinder.bench.profiles";

    private static final @Nullable String EVENT = System.getProperty(EVENT_PROPERTY);
    private static final int METHODS_LISTED = 60;

    private static boolean running;
    private static boolean sampled;

    private Flames() {}

    static boolean isWanted() {
        return EVENT != null;
    }

    public static synchronized void resume() throws IOException {
        // Allocations are sampled as often as can be, so that even a trickle shows.
        AsyncProfiler.getInstance()
                .execute("alloc".equals(EVENT) ? "resume,alloc=1" : "resume,interval=1ms,event=" + EVENT);
        running = true;
        sampled = true;
    }

    public static synchronized void pause() {
        if (running) {
            AsyncProfiler.getInstance().stop();
            running = false;
        }
    }

    /** Writes a flame graph, its stacks as text, and a list of the hottest methods. */
    public static synchronized void dump(String name) throws IOException {
        if (sampled) {
            Path folder = Files.createDirectories(Path.of(System.getProperty(FOLDER_PROPERTY, "profiles")));
            AsyncProfiler profiler = AsyncProfiler.getInstance();
            Files.writeString(folder.resolve(name + ".html"), profiler.execute("flamegraph"));
            Files.writeString(folder.resolve(name + ".collapsed"), profiler.execute("collapsed"));
            Files.writeString(folder.resolve(name + ".txt"), profiler.dumpFlat(METHODS_LISTED));
        }
    }
}

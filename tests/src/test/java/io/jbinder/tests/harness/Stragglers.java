package io.jbinder.tests.harness;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The threads that the library and the harness have started in this JVM since this object was made. Closing a process
 * does not wait for its handlers, and what they go on to log or allocate must not count against the next test.
 */
final class Stragglers {
    private static final Pattern NAMES = Pattern.compile("binder:.*|background|script");

    private final Set<Thread> earlier = Thread.getAllStackTraces().keySet();

    /** Fails with their stacks if some never end. */
    void awaitEnd() throws Exception {
        try {
            Await.until("the test's threads have ended", () -> alive().isEmpty());
        } catch (AssertionError e) {
            throw new AssertionError(
                    alive().stream().map(Stragglers::describe).collect(Collectors.joining("", e.getMessage(), "")), e);
        }
    }

    private List<Thread> alive() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread != Thread.currentThread() && !earlier.contains(thread))
                .filter(thread -> NAMES.matcher(thread.getName()).matches())
                .toList();
    }

    private static String describe(Thread thread) {
        return Arrays.stream(thread.getStackTrace())
                .map(frame -> "\n    at " + frame)
                .collect(Collectors.joining("", "\n  " + thread.getName(), ""));
    }
}

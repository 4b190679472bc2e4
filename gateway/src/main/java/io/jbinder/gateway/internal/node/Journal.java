package io.jbinder.gateway.internal.node;

import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Log;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A gateway's log. It escapes a peer's text, tells of a lasting trouble only now and then, and cannot be flooded. */
final class Journal implements Consumer<String> {
    private static final int LINES_A_SECOND = 200;
    private static final long REPEAT_NS = TimeUnit.MINUTES.toNanos(1);
    private static final int REMEMBERED = 256;
    private static final Pattern TROUBLE = Pattern.compile("Cannot |Refused |A ");

    private final Consumer<String> sink;
    private final Map<String, Long> troubles = new HashMap<>();
    private long secondNs = System.nanoTime();
    private long lines;

    Journal(Consumer<String> sink) {
        this.sink = sink;
    }

    @Override
    public synchronized void accept(String line) {
        long now = System.nanoTime();
        if (now - secondNs > TimeUnit.SECONDS.toNanos(1)) {
            if (lines > LINES_A_SECOND) {
                write((lines - LINES_A_SECOND) + " lines were left out");
            }
            secondNs = now;
            lines = 0;
        }
        if (!repeats(line, now) && ++lines <= LINES_A_SECOND) {
            write(line);
        }
    }

    private boolean repeats(String line, long now) {
        if (!TROUBLE.matcher(line).lookingAt()) {
            troubles.clear();
            return false;
        }
        troubles.values().removeIf(told -> now - told > REPEAT_NS);
        return troubles.containsKey(line) || (troubles.size() < REMEMBERED && troubles.put(line, now) != null);
    }

    private void write(String line) {
        try {
            sink.accept(Printable.of(line));
        } catch (RuntimeException e) {
            Log.warn("A gateway's log threw", e);
        }
    }
}

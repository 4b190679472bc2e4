package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Header;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The messages that wait for room. Guarded by their outbox.
 *
 * <p>Each line is first come, first served, so a large message is not starved by its like. But a message waits behind
 * none of another kind or size class: what is ahead may need room that only this one's progress can free.
 * Small messages that pass a large one do so in the region's bypass, so that they do not starve it either.
 */
final class Lines {
    private static final int ONEWAY_LINE = 0;
    private static final int SIZE_CLASSES = 3;
    private static final int KINDS = 3;

    /** A message is small up to this fraction of the region. */
    private static final int SMALL_DIVISOR = 64;

    private final int smallLimit;
    private final List<Deque<Outgoing>> lines = new ArrayList<>();

    /** The holder of the pen reads it too, so whoever adds a message shuts the oneway window afterwards. */
    private int waiting;

    Lines(int regionSize) {
        smallLimit = regionSize / SMALL_DIVISOR;
        for (int i = 0; i <= KINDS * SIZE_CLASSES; i++) {
            lines.add(new ArrayDeque<>(0));
        }
    }

    int waiting() {
        return waiting;
    }

    boolean isTurnOf(Outgoing message) {
        if (waiting == 0) {
            return true;
        }
        Outgoing first = lineOf(message).peek();
        return first == null || first == message;
    }

    /** Whether this is a small message that would take room which a large one waits for. */
    boolean mustBypass(Outgoing message) {
        if (waiting == 0 || !isSmall(message)) {
            return false;
        }
        for (Deque<Outgoing> line : lines) {
            Outgoing first = line.peek();
            if (first != null && first.isReply == message.isReply && !isSmall(first)) {
                return true;
            }
        }
        return false;
    }

    void add(Outgoing message) {
        lineOf(message).add(message);
        waiting++;
    }

    void remove(Outgoing message) {
        if (lineOf(message).remove(message)) {
            waiting--;
        }
    }

    int count() {
        return lines.size();
    }

    @Nullable
    Outgoing first(int line) {
        return lines.get(line).peek();
    }

    List<Outgoing> all() {
        return lines.stream().flatMap(Deque::stream).toList();
    }

    private boolean isSmall(Outgoing message) {
        return message.header.footprint() <= smallLimit;
    }

    private Deque<Outgoing> lineOf(Outgoing message) {
        if (message.isOneway()) {
            return lines.get(ONEWAY_LINE);
        }
        Header header = message.header;
        int kind = message.isReply ? 0 : header.depth > 0 ? 1 : 2;
        int sizeClass = header.isInline() ? 0 : isSmall(message) ? 1 : 2;
        return lines.get(1 + kind * SIZE_CLASSES + sizeClass);
    }
}

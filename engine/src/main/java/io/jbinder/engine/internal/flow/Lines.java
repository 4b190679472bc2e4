package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Header;
import java.util.ArrayList;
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
    // The messages are linked through themselves, so that waiting needs no memory.
    private final @Nullable Outgoing[] firsts = new Outgoing[1 + KINDS * SIZE_CLASSES];
    private final @Nullable Outgoing[] lasts = new Outgoing[firsts.length];

    /** The holder of the pen reads it too, so whoever adds a message shuts the oneway window afterwards. */
    private int waiting;

    Lines(int regionSize) {
        smallLimit = regionSize / SMALL_DIVISOR;
    }

    int waiting() {
        return waiting;
    }

    boolean isTurnOf(Outgoing message) {
        if (waiting == 0) {
            return true;
        }
        Outgoing first = firsts[lineOf(message)];
        return first == null || first == message;
    }

    /** Whether this is a small message that would take room which a large one waits for. */
    boolean mustBypass(Outgoing message) {
        if (waiting == 0 || !isSmall(message)) {
            return false;
        }
        for (Outgoing first : firsts) {
            if (first != null && first.isReply == message.isReply && !isSmall(first)) {
                return true;
            }
        }
        return false;
    }

    void add(Outgoing message) {
        int line = lineOf(message);
        Outgoing last = lasts[line];
        if (last == null) {
            firsts[line] = message;
        } else {
            last.nextInLine = message;
        }
        lasts[line] = message;
        waiting++;
    }

    /** It must be in its line. */
    void remove(Outgoing message) {
        int line = lineOf(message);
        Outgoing before = null;
        for (Outgoing each = firsts[line]; each != null && each != message; each = each.nextInLine) {
            before = each;
        }
        if (before == null) {
            firsts[line] = message.nextInLine;
        } else {
            before.nextInLine = message.nextInLine;
        }
        lasts[line] = message.nextInLine == null ? before : lasts[line];
        message.nextInLine = null;
        waiting--;
    }

    int count() {
        return firsts.length;
    }

    @Nullable
    Outgoing first(int line) {
        return firsts[line];
    }

    @Nullable
    Outgoing firstOneway() {
        return firsts[ONEWAY_LINE];
    }

    List<Outgoing> all() {
        List<Outgoing> all = new ArrayList<>(waiting);
        for (Outgoing first : firsts) {
            for (Outgoing each = first; each != null; each = each.nextInLine) {
                all.add(each);
            }
        }
        return all;
    }

    private boolean isSmall(Outgoing message) {
        return message.header.footprint() <= smallLimit;
    }

    private int lineOf(Outgoing message) {
        if (message.isOneway()) {
            return ONEWAY_LINE;
        }
        Header header = message.header;
        int kind = message.isReply ? 0 : header.depth > 0 ? 1 : 2;
        int sizeClass = header.isInline() ? 0 : isSmall(message) ? 1 : 2;
        return 1 + kind * SIZE_CLASSES + sizeClass;
    }
}

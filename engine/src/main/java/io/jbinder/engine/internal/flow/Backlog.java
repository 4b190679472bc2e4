package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.RingWriter;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Writes commands to the ring in order, and keeps those for which it has no room. Messages may overtake them: they pin
 * what they name. Guarded by its outbox.
 */
final class Backlog {
    private record Kept(Command command, long a, long b, long c, long d) {}

    private final RingWriter ring;
    private final Pen pen;
    private final Deque<Kept> kept = new ArrayDeque<>(0);

    Backlog(RingWriter ring, Pen pen) {
        this.ring = ring;
        this.pen = pen;
    }

    boolean isEmpty() {
        return kept.isEmpty();
    }

    /** False only if the command is the first to be kept. */
    boolean writeOrKeep(Command command, long a, long b, long c, long d) {
        if (kept.isEmpty() && tryWrite(command, a, b, c, d)) {
            return true;
        }
        if (kept.size() >= Limits.BACKLOG) {
            throw new ProtocolException("work without end, while it left " + Limits.BACKLOG + " commands unread");
        }
        kept.add(new Kept(command, a, b, c, d));
        return kept.size() > 1;
    }

    /** Returns whether any command was written. */
    boolean flush() {
        int before = kept.size();
        for (Kept next = kept.peek(); next != null; next = kept.peek()) {
            if (!tryWrite(next.command, next.a, next.b, next.c, next.d)) {
                break;
            }
            kept.remove();
        }
        return kept.size() < before;
    }

    private boolean tryWrite(Command command, long a, long b, long c, long d) {
        pen.take();
        try {
            boolean fits = ring.hasRoom(0);
            if (fits) {
                ring.write(command, a, b, c, d);
            }
            return fits;
        } finally {
            pen.putDown();
        }
    }
}

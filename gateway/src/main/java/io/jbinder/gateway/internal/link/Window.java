package io.jbinder.gateway.internal.link;

import java.util.HashMap;
import java.util.Map;

/**
 * The oneway calls on their way to one remote process, by caller. Past its share the handler waits, so the caller's
 * calls fill the stand-in's room, and it waits as it would for a slow local process.
 */
final class Window {
    private static final long LOOK_MS = 50;

    private final Map<Integer, Long> costs = new HashMap<>();
    private boolean closed;

    /** A dead caller does not wait: it sends no more, and its death comes after. */
    synchronized void take(LocalProcesses.Member caller, int cost) {
        boolean interrupted = false;
        while (!closed && !caller.isDead() && costs.getOrDefault(caller.number, 0L) >= LinkLimits.WINDOW) {
            try {
                wait(LOOK_MS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        costs.merge(caller.number, (long) cost, Long::sum);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    synchronized void giveBack(int caller, int cost) {
        costs.computeIfPresent(caller, (same, taken) -> taken > cost ? taken - cost : null);
        notifyAll();
    }

    synchronized void close() {
        closed = true;
        notifyAll();
    }
}

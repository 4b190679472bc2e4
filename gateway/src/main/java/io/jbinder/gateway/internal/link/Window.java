package io.jbinder.gateway.internal.link;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The oneway calls on their way to one remote process, by caller. Past its share a caller gets no room back in the
 * stand-in, so it waits as it would for a slow local process. The handler goes on, since others' calls queue behind it.
 */
final class Window {
    private static final long LOOK_MS = 50;

    /** Stops or resumes a local process's oneway calls to the stand-in. It does not wait. */
    interface Brake {
        void set(long processId, boolean on);
    }

    private static final class Share {
        final long processId;
        long cost;

        Share(long processId) {
            this.processId = processId;
        }

        boolean isFull() {
            return cost >= LinkLimits.WINDOW;
        }
    }

    private final Brake brake;
    private final AtomicLong costOfLink;
    private final Map<Integer, Share> shares = new HashMap<>();
    private boolean closed;

    /** All windows of a link add to one cost. */
    Window(Brake brake, AtomicLong costOfLink) {
        this.brake = brake;
        this.costOfLink = costOfLink;
    }

    /** A dead caller does not wait: it sends no more, and its death comes after. */
    synchronized void take(LocalProcesses.Member caller, int cost) {
        boolean interrupted = false;
        while (!closed && !caller.isDead() && mustWait(shares.get(caller.number))) {
            try {
                wait(LOOK_MS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (!closed) {
            add(shares.computeIfAbsent(caller.number, none -> new Share(caller.id)), cost);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    synchronized void giveBack(int caller, int cost) {
        Share share = shares.get(caller);
        if (share != null) {
            add(share, -Math.min(cost, share.cost));
            if (share.cost == 0) {
                shares.remove(caller);
            }
        }
        notifyAll();
    }

    synchronized void close() {
        closed = true;
        shares.values().forEach(share -> add(share, -share.cost));
        shares.clear();
        notifyAll();
    }

    /** What callers send before their room runs out waits in the other gateway, which holds only so much. */
    private boolean mustWait(@Nullable Share share) {
        return share != null && share.isFull() && costOfLink.get() >= LinkLimits.PAST_WINDOWS;
    }

    private void add(Share share, long cost) {
        boolean wasFull = share.isFull();
        share.cost += cost;
        costOfLink.addAndGet(cost);
        if (share.isFull() != wasFull) {
            brake.set(share.processId, share.isFull());
        }
    }
}

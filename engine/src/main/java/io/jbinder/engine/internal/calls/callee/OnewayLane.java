package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Scheduler;
import io.jbinder.engine.internal.calls.thread.Source;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.calls.thread.WorkQueue;
import io.jbinder.engine.internal.objects.Node;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The oneway calls to one node, which run singly and in order. The lane, not each call, is what the pool runs.
 *
 * <p>While a looper works through it, it promises the sender to read the ring when the lane runs dry. So a stream of
 * calls needs no bells, although nobody is watching.
 */
public final class OnewayLane implements Work, Node.Lane {
    /** How often a dry lane looks for the next call of a stream before it gives its thread back. */
    private static final int LINGER_TURNS = 32;

    /**
     * How long a lane that has caught up with a stream lets it run ahead. Each look at the ring's tail takes that cache
     * line from the sender, whose next call waits to get it back.
     */
    private static final int LAG_TURNS = 64;

    /** A batch that is smaller than this shows that the lane has caught up. */
    private static final int CAUGHT_UP_CALLS = 96;

    /** Calls before the thread is given back anyway, if it may be the user's, with a loop of its own. */
    private static final long CALLS_WHEN_POLLED = 256;

    private final Scheduler pool;
    private final long nodeId;
    private final boolean system;
    private final @Nullable Runnable whenDry;
    private final WorkQueue.Ticket ticket = new WorkQueue.Ticket(this);

    // Guarded by this.
    private @Nullable Arrival first;
    private @Nullable Arrival last;
    private @Nullable Arrival running;
    private int size;
    private long taken;
    private boolean scheduled;

    /** Retained while the promise stands. For the running thread only. */
    private @Nullable Inbox promisedTo;

    public OnewayLane(Scheduler pool, long nodeId, boolean system, @Nullable Runnable whenDry) {
        this.whenDry = whenDry;
        this.pool = pool;
        this.nodeId = nodeId;
        this.system = system;
    }

    static OnewayLane of(Node node) {
        return (OnewayLane) node.lane();
    }

    @Override
    public synchronized int size() {
        return size + (running instanceof OnewayBatch ? running.calls() : 0);
    }

    @Override
    public void run(BinderThread thread) {
        Arrival calls = take();
        // The library's own thread serves its senders in turn, a call each.
        long allowed = system ? 1 : pool.isPolled() ? CALLS_WHEN_POLLED : Long.MAX_VALUE;
        try {
            while (calls != null) {
                promise(calls.inbox);
                int count = calls.calls();
                if (calls.inbox.hasLostOneway()) {
                    calls.discard();
                } else if (calls.serve(thread, (int) Math.min(count, allowed)) > 0) {
                    putBack(calls);
                    break;
                }
                allowed -= count;
                calls = allowed > 0 ? next(count) : null;
            }
        } finally {
            withdrawPromise();
            if (!unscheduleIfDry()) {
                pool.submit(this);
            } else if (whenDry != null) {
                whenDry.run();
            }
        }
    }

    @Override
    public boolean isSystem() {
        return system;
    }

    @Override
    public synchronized boolean isIdle() {
        return !scheduled;
    }

    /** The lane takes the turn of the sender whose call is next. */
    @Override
    public synchronized WorkQueue.Share share() {
        return Objects.requireNonNull(first).inbox.share(system);
    }

    @Override
    public WorkQueue.Ticket ticket() {
        return ticket;
    }

    @Override
    public String describe() {
        Arrival current;
        synchronized (this) {
            current = running;
        }
        return current == null ? "oneway calls" : current.describe();
    }

    @Override
    public synchronized long progress() {
        return (taken << Integer.SIZE) - (running == null ? 0 : running.calls());
    }

    @Override
    public synchronized @Nullable Source unwatchedSource() {
        return first == null ? null : first.inbox.ifUnwatched();
    }

    @Override
    public void discard() {
        do {
            for (Arrival call = take(); call != null; call = take()) {
                call.discard();
            }
        } while (!unscheduleIfDry());
    }

    /** Returns this lane if it has become runnable. */
    synchronized @Nullable Work add(Arrival call) {
        if (last == null) {
            first = call;
        } else {
            last.next = call;
        }
        last = call;
        size += call.calls();
        boolean idle = !scheduled;
        scheduled = true;
        return idle ? this : null;
    }

    /** Null when other work waits: the rest of the lane then goes to the back of the queue. */
    private @Nullable Arrival next(int lastCount) {
        if (pool.hasQueuedWork() || pool.isClosed()) {
            return null;
        }
        Arrival call = take();
        Inbox sender = promisedTo;
        if (call != null || sender == null) {
            return call;
        }
        int turns = sender.mayLinger() ? LINGER_TURNS : 1;
        if (turns > 1 && lastCount > 1 && lastCount < CAUGHT_UP_CALLS) {
            sender.letStreamRun(LAG_TURNS);
        }
        for (; call == null && turns > 0 && sender.pollForOneways(); turns--) {
            call = take();
            if (call == null) {
                Thread.onSpinWait();
            }
        }
        return call;
    }

    private synchronized @Nullable Arrival take() {
        Arrival call = first;
        if (call != null) {
            first = call.next;
            call.next = null;
            size -= call.calls();
            if (first == null) {
                last = null;
            }
        }
        running = call;
        taken++;
        return call;
    }

    private synchronized void putBack(Arrival rest) {
        rest.next = first;
        first = rest;
        last = last == null ? rest : last;
        size += rest.calls();
        running = null;
    }

    private synchronized boolean unscheduleIfDry() {
        running = null;
        scheduled = first != null;
        return !scheduled;
    }

    private void promise(Inbox sender) {
        if (sender != promisedTo) {
            withdrawPromise();
            if (sender.startDraining(nodeId)) {
                promisedTo = sender;
            }
        }
    }

    private void withdrawPromise() {
        Inbox sender = promisedTo;
        if (sender != null) {
            promisedTo = null;
            sender.stopDraining();
        }
    }
}

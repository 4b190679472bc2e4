package io.jbinder.engine.internal.pool;

import io.jbinder.engine.ProcessConfig.WaitMode;
import io.jbinder.engine.internal.calls.thread.Source;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.calls.thread.WorkQueue;
import io.jbinder.engine.internal.transport.Spinner;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The role of the one thread that spins on a process's channels. It looks only at those that brought work lately, so
 * idle peers cost nothing; they ring when they have something.
 */
final class Watch {
    private static final int TURNS_BETWEEN_CLOCK_READS = 1024;
    private static final int KEEN_TURNS = 16;
    private static final long IDLE_NS = 1_000_000;
    private static final long IDLE_NS_WHEN_SPINNING = 1_000_000_000;

    private final WorkQueue queue;
    private final WaitMode mode;
    private final AtomicInteger role = new AtomicInteger();
    private final Queue<Source> arrivals = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean spinning = new AtomicBoolean();
    private volatile boolean closed;

    // The rest belongs to the holder of the role.
    private Source[] sources = new Source[4];
    private boolean[] active = new boolean[4];
    private int count;
    private int next;
    private int turns;
    private long lastPruneNs = System.nanoTime();

    Watch(WorkQueue queue, WaitMode mode) {
        this.queue = queue;
        this.mode = mode;
    }

    /** Whoever stops spinning looks at the queue afterwards. */
    boolean isSpinning() {
        return spinning.get();
    }

    /** Spins until there is work here or in the queue, or it is time to sleep. Returns at once if another spins. */
    @Nullable
    Work spin(Spinner spinner, @Nullable Source last, boolean interruptible) {
        if (!enter(last)) {
            return null;
        }
        Work work = null;
        try {
            spinning.setOpaque(true);
            setAttention(true);
            spinner.begin(mode);
            while (!closed
                    && !queue.hasWork()
                    && !(interruptible && Thread.currentThread().isInterrupted())) {
                work = pollEach(true);
                if (work == null && count == 1) {
                    work = pollOnly(sources[0], spinner);
                }
                if (work != null) {
                    break;
                }
                if (!spinner.spin()) {
                    removeAll();
                    break;
                }
            }
        } finally {
            stopSpinning();
        }
        return work;
    }

    /** Looks once, and promises the peers nothing. */
    @Nullable
    Work glance(@Nullable Source last) {
        if (!enter(last)) {
            return null;
        }
        try {
            return pollEach(false);
        } finally {
            leave();
        }
    }

    /** Lets go of closed channels now, unless the holder of the role is there to do it. */
    void pruneClosed() {
        if (enter(null)) {
            adoptArrivals(false);
            for (int i = count - 1; i >= 0; i--) {
                if (sources[i].isClosed()) {
                    remove(i);
                }
            }
            leave();
        }
    }

    void close() {
        closed = true;
        pruneClosed();
    }

    /** A call waits while this runs, so the usual case of one source is spared the loops. */
    private void stopSpinning() {
        Source only = count == 1 ? sources[0] : null;
        if (only != null) {
            only.setAttention(false);
        } else {
            setAttention(false);
        }
        spinning.setOpaque(false);
        // Pairs with the fence in Signals.peerWatchesRing, and the volatile write in WorkQueue.offer: what a sender
        // wrote without ringing is seen below, and what was queued without a wake-up is seen by our caller.
        VarHandle.fullFence();
        if (only != null) {
            only.sweepRing();
        } else {
            for (int i = 0; i < count; i++) {
                sources[i].sweepRing();
            }
        }
        // Release: publishes the sources to the next enter. A close that it misses is made good when the looper ends.
        role.setRelease(0);
    }

    private boolean enter(@Nullable Source source) {
        boolean entered = role.compareAndSet(0, 1);
        if (source != null && entered) {
            add(source, false);
        } else if (source != null) {
            try {
                arrivals.add(source);
            } catch (OutOfMemoryError e) {
                // A source that nobody watches rings.
            }
        }
        return entered;
    }

    private void leave() {
        role.set(0);
        if (closed && enter(null)) {
            adoptArrivals(false);
            removeAll();
            role.set(0);
        }
    }

    /** Starts after the source that was served last, so that a busy peer cannot shut out the others. */
    private @Nullable Work pollEach(boolean attentive) {
        adoptArrivals(attentive);
        if (++turns == TURNS_BETWEEN_CLOCK_READS) {
            turns = 0;
            pruneIdle();
        }
        for (int left = count; left > 0; left--) {
            int index = next < count ? next : 0;
            next = index + 1;
            Work work = sources[index].poll();
            if (work != null) {
                active[index] = true;
                return work;
            }
        }
        return null;
    }

    /** A short loop sees a call sooner. Whatever else comes meanwhile waits for a fraction of a microsecond. */
    private @Nullable Work pollOnly(Source source, Spinner spinner) {
        int keenTurns = Math.min(spinner.silentTurns(), KEEN_TURNS);
        if (keenTurns == 0 || !source.isPredictable()) {
            return null;
        }
        spinner.skipSilentTurns(keenTurns);
        Work work = source.pollKeenly(keenTurns);
        active[0] |= work != null;
        return work;
    }

    private void adoptArrivals(boolean attentive) {
        for (Source source = arrivals.poll(); source != null; source = arrivals.poll()) {
            add(source, attentive);
        }
    }

    private void add(Source source, boolean attentive) {
        if ((count == sources.length && !tryGrow()) || !source.startPolling()) {
            return;
        }
        sources[count] = source;
        active[count++] = true;
        source.setAttention(attentive);
    }

    private boolean tryGrow() {
        try {
            active = Arrays.copyOf(active, 2 * count);
            sources = Arrays.copyOf(sources, 2 * count);
            return true;
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    private void setAttention(boolean attentive) {
        for (int i = 0; i < count; i++) {
            sources[i].setAttention(attentive);
        }
    }

    private void pruneIdle() {
        long now = System.nanoTime();
        if (now - lastPruneNs < (mode == WaitMode.SPIN ? IDLE_NS_WHEN_SPINNING : IDLE_NS)) {
            return;
        }
        lastPruneNs = now;
        for (int i = count - 1; i >= 0; i--) {
            if (active[i] && !sources[i].isClosed()) {
                active[i] = false;
            } else {
                remove(i);
            }
        }
    }

    private void removeAll() {
        while (count > 0) {
            remove(count - 1);
        }
    }

    private void remove(int index) {
        Source source = sources[index];
        sources[index] = sources[--count];
        active[index] = active[count];
        Arrays.fill(sources, count, count + 1, null);
        source.setAttention(false);
        // Pairs with the fence in Signals.peerWatchesRing.
        VarHandle.fullFence();
        source.sweepRing();
        source.stopPolling();
    }
}

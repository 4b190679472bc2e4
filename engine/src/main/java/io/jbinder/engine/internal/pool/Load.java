package io.jbinder.engine.internal.pool;

import io.jbinder.platform.internal.jvm.Log;
import java.util.concurrent.atomic.AtomicInteger;

/** How many threads of a pool are busy, and for how long they all have been. */
final class Load {
    private static final long STARVED_NS = 100_000_000;

    private final AtomicInteger busy = new AtomicInteger();
    private volatile int limit;
    private volatile boolean full;
    private volatile boolean closed;
    private long fullSinceNs;

    Load(int maxThreads) {
        setMaxThreads(maxThreads);
    }

    int busy() {
        return busy.get();
    }

    synchronized void awaitRoom() throws InterruptedException {
        // Setting the flag first makes the thread that ends the spell take the lock, and notify.
        for (markFull(); busy.get() >= limit; markFull()) {
            wait();
        }
        full = false;
    }

    void setMaxThreads(int maxThreads) {
        limit = Math.max(1, maxThreads);
        endSpell();
    }

    /** Returns how many are busy now. */
    int enter() {
        int now = busy.incrementAndGet();
        if (now >= limit && !full) {
            markFull();
        }
        return now;
    }

    void leave() {
        if (busy.decrementAndGet() < limit && full) {
            endSpell();
        }
    }

    /** A handler may outlive its process, which by then has nothing more to say in the user's log. */
    void close() {
        closed = true;
    }

    private synchronized void markFull() {
        if (!full) {
            fullSinceNs = System.nanoTime();
            full = true;
        }
    }

    private void endSpell() {
        long spellNs;
        synchronized (this) {
            spellNs = full ? System.nanoTime() - fullSinceNs : 0;
            full = false;
            notifyAll();
        }
        try {
            if (spellNs > STARVED_NS && !closed) {
                Log.warn("The thread pool (" + limit + " threads) starved for " + spellNs / 1_000_000 + " ms");
            }
        } catch (OutOfMemoryError e) {
            // The spell is over, and its report is not worth a thread.
        }
    }
}

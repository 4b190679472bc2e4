package io.jbinder.platform.internal.jvm;

import org.jspecify.annotations.Nullable;

/**
 * A task that must get done even if the heap or the stack is full just now. It is then tried again on the
 * {@link Reaper}'s thread, so it must bear being run again after it got halfway, and must not wait for long.
 *
 * <p>Asking for it allocates nothing. Any thread may.
 */
public final class Chore {
    private static final long FIRST_RETRY_MS = 10;
    private static final long SLOWEST_RETRY_MS = 250;
    private static final String FAILED = "A task of the library's own failed";

    // The chores that wait, and each one's place among them, are guarded by the class.
    private static @Nullable Chore first;

    private final Runnable task;
    private @Nullable Chore next;
    private boolean waits;
    private long dueNs;
    private long retryMs = FIRST_RETRY_MS;

    public Chore(Runnable task) {
        this.task = task;
    }

    /** Tries it on the calling thread first. */
    public void run() {
        try {
            task.run();
            retryMs = FIRST_RETRY_MS;
        } catch (VirtualMachineError shortage) {
            runAfter(retryMs);
            retryMs = Math.min(2 * retryMs, SLOWEST_RETRY_MS);
        } catch (Throwable e) {
            Log.warn(FAILED, e);
        }
    }

    /** Does nothing if it is waiting already. */
    public void runAfter(long delayMs) {
        synchronized (Chore.class) {
            if (waits) {
                return;
            }
            dueNs = System.nanoTime() + delayMs * 1_000_000;
            waits = true;
            next = first;
            first = this;
        }
        Reaper.wake();
    }

    public void cancel() {
        synchronized (Chore.class) {
            if (first == this) {
                first = next;
            }
            for (Chore each = first; each != null; each = each.next) {
                each.next = each.next == this ? next : each.next;
            }
            next = null;
            waits = false;
        }
    }

    /** Runs one that is due, or else returns the nanoseconds until one is. */
    static long runNext() {
        Chore earliest;
        synchronized (Chore.class) {
            earliest = first;
            if (earliest == null) {
                return Long.MAX_VALUE;
            }
            for (Chore each = earliest.next; each != null; each = each.next) {
                earliest = each.dueNs - earliest.dueNs <= 0 ? each : earliest;
            }
            long leftNs = earliest.dueNs - System.nanoTime();
            if (leftNs > 0) {
                return leftNs;
            }
            earliest.cancel();
        }
        earliest.run();
        return 0;
    }
}

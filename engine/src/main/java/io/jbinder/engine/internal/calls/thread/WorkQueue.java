package io.jbinder.engine.internal.calls.thread;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The work of a process that no thread has taken yet. Death notices come first. After them the senders take turns, a
 * piece each, so one with many calls waiting delays another by one call.
 *
 * <p>Work is linked through its own {@link Ticket}, so queueing needs no memory and cannot fail.
 */
public final class WorkQueue {
    /** A piece of work's place in a queue. It is in at most one at a time. */
    public static final class Ticket {
        private final Work work;
        private @Nullable Ticket next;

        public Ticket(Work work) {
            this.work = work;
        }
    }

    /** One sender's work in one queue, oldest first. */
    public static final class Share {
        private @Nullable Ticket first;
        private @Nullable Ticket last;
        private @Nullable Share next;

        /** Returns whether it was empty. */
        private boolean add(Ticket ticket) {
            Ticket before = last;
            if (before == null) {
                first = ticket;
            } else {
                before.next = ticket;
            }
            last = ticket;
            return before == null;
        }

        private Work remove() {
            Ticket ticket = Objects.requireNonNull(first);
            first = ticket.next;
            last = first == null ? null : last;
            ticket.next = null;
            return ticket.work;
        }
    }

    private final Share notices = new Share();
    private volatile int size;
    private volatile boolean hasNotices;

    // The shares that have work, in the order of their turns. Guarded by this.
    private @Nullable Share first;
    private @Nullable Share last;
    private boolean closed;

    public int size() {
        return size;
    }

    public boolean hasWork() {
        return size != 0;
    }

    public boolean hasNotices() {
        return hasNotices;
    }

    /** False once closed. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only holders of the monitor write it.
    public boolean offer(Work work) {
        Ticket ticket = work.ticket();
        Share share = work.share();
        synchronized (this) {
            if (closed) {
                return false;
            }
            if (share == null) {
                notices.add(ticket);
                hasNotices = true;
            } else if (share.add(ticket)) {
                addTurn(share);
            }
            size++;
            return true;
        }
    }

    public @Nullable Work poll() {
        return size == 0 ? null : take(false);
    }

    public @Nullable Work pollNotice() {
        return hasNotices ? take(true) : null;
    }

    public void close() {
        synchronized (this) {
            closed = true;
        }
        for (Work work = poll(); work != null; work = poll()) {
            work.discard();
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only holders of the monitor write it.
    private synchronized @Nullable Work take(boolean onlyNotice) {
        Share share = first;
        Work work;
        if (hasNotices) {
            work = notices.remove();
            hasNotices = notices.first != null;
        } else if (share == null || onlyNotice) {
            return null;
        } else {
            first = share.next;
            last = first == null ? null : last;
            share.next = null;
            work = share.remove();
            if (share.first != null) {
                addTurn(share);
            }
        }
        size--;
        return work;
    }

    private void addTurn(Share share) {
        if (last == null) {
            first = share;
        } else {
            last.next = share;
        }
        last = share;
    }
}

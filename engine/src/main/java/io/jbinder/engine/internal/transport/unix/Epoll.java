package io.jbinder.engine.internal.transport.unix;

import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.os.ErrnoException;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.vendor.LongMap;
import org.jspecify.annotations.Nullable;

/** An epoll instance, with an event descriptor through which other threads end a wait. */
final class Epoll {
    /** Told that a descriptor is ready. It may be told so wrongly, when a number has been reused. */
    interface Handler {
        void onReady(boolean hungUp);
    }

    private static final int BATCH = 16;
    private static final long WAKE_UP = -1;

    private final LongMap<Handler> handlers = new LongMap<>();
    private final int fd;
    private final int eventFd;
    private final long one;
    private int users = 1;

    Epoll() throws ErrnoException {
        fd = Linux.createEpoll();
        int event = -1;
        try {
            event = Linux.createEvent();
            // Edge-triggered, so the count is never read. Writes that no wait has reported yet merge into one wake-up.
            Linux.watch(fd, event, Linux.EPOLLIN | Linux.EPOLLET, WAKE_UP);
        } catch (ErrnoException e) {
            Linux.close(event);
            Linux.close(fd);
            throw e;
        }
        eventFd = event;
        one = Memory.allocate(Long.BYTES);
        Memory.putLong(one, 1);
    }

    synchronized void watch(int watched, int events, Handler handler) throws ErrnoException {
        if (users > 0) {
            // In this order, so that unwatch can undo either.
            handlers.put(watched, handler);
            Linux.watch(fd, watched, events, watched);
        }
    }

    synchronized void unwatch(int watched) {
        if (handlers.remove(watched) != null && users > 0) {
            Linux.unwatch(fd, watched);
        }
    }

    void wakeOne() {
        // Outside the lock, which the woken thread may need before this one runs again.
        if (retain()) {
            Linux.write(eventFd, one, Long.BYTES);
            release();
        }
    }

    /** The descriptors close when the creator and all waiters have released them. */
    synchronized void release() {
        if (--users == 0) {
            Linux.close(eventFd);
            Linux.close(fd);
            Memory.free(one);
        }
    }

    private synchronized boolean retain() {
        if (users > 0) {
            users++;
        }
        return users > 0;
    }

    private synchronized @Nullable Handler handler(int watched) {
        return handlers.get(watched);
    }

    /** One thread's waits. */
    final class Waiter implements AutoCloseable {
        private final long events = Memory.allocate((long) BATCH * Linux.EPOLL_EVENT_SIZE);
        private final boolean open = retain();
        private int ready;
        private int told;

        /** Returns at once while events are left over from a dispatch that threw: some are reported only once. */
        void await(int timeoutMs) {
            if (told >= ready) {
                told = 0;
                ready = 0;
                ready = open ? Linux.awaitEvents(fd, events, BATCH, timeoutMs) : 0;
            }
        }

        void dispatch() {
            while (told < ready) {
                long event = events + (long) told++ * Linux.EPOLL_EVENT_SIZE;
                Handler handler = handler(Memory.getInt(event + Linux.EPOLL_DATA_OFFSET));
                if (handler != null) {
                    handler.onReady((Memory.getInt(event) & (Linux.EPOLLHUP | Linux.EPOLLERR)) != 0);
                }
            }
        }

        @Override
        public void close() {
            Memory.free(events);
            if (open) {
                release();
            }
        }
    }
}

package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.internal.transport.Sleepers;

/** Loopers that sleep in one epoll instance, so that a peer's bell wakes the very thread that will run its call. */
final class EpollSleepers implements Sleepers {
    /** An interrupt does not end {@code epoll_wait}, so threads that must notice one look this often. */
    private static final int INTERRUPT_CHECK_MS = 200;

    private final Epoll epoll;
    private volatile boolean closed;

    EpollSleepers(Epoll epoll) {
        this.epoll = epoll;
    }

    @Override
    public Sleeper newSleeper() {
        return new Sleeper() {
            private final Epoll.Waiter waiter = epoll.new Waiter();

            @Override
            public void sleep(boolean interruptible) {
                if (!closed) {
                    waiter.await(interruptible ? INTERRUPT_CHECK_MS : -1);
                }
            }

            @Override
            public void answerBells() {
                waiter.dispatch();
            }

            @Override
            public void close() {
                if (closed) {
                    // Each that leaves wakes the next.
                    epoll.wakeOne();
                }
                waiter.close();
            }
        };
    }

    @Override
    public void wakeOne() {
        epoll.wakeOne();
    }

    @Override
    public void close() {
        closed = true;
        epoll.wakeOne();
    }
}

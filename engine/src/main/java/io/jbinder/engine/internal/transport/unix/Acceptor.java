package io.jbinder.engine.internal.transport.unix;

import io.jbinder.platform.internal.os.ErrnoException;
import io.jbinder.platform.internal.os.Linux;

/** A process's listening socket. Driver thread only. */
final class Acceptor {
    private static final int PAUSE_MS = 50;

    private final long id;
    private final Reactor reactor;
    private final Connector connector;
    private int listener;
    private boolean watched;

    /** Given up when descriptors run out, so that a caller can be told so rather than left waiting. */
    private int spare = -1;

    /** Takes over the listening socket. */
    Acceptor(long id, int listener, Reactor reactor, Connector connector) {
        this.id = id;
        this.listener = listener;
        this.reactor = reactor;
        this.connector = connector;
    }

    /** Listens, unless it does so already. */
    void listen() throws ErrnoException {
        restoreSpare();
        if (!watched) {
            reactor.unwatch(listener);
            reactor.watch(listener, hungUp -> accept());
            watched = true;
        }
    }

    /** The same, now or as soon as it can. */
    void resume() {
        try {
            listen();
        } catch (ErrnoException e) {
            pause();
        }
    }

    /** Takes over another listening socket. Whoever waited at the old one dials again. */
    void replace(int successor) {
        reactor.unwatch(listener);
        Linux.close(listener);
        listener = successor;
        watched = false;
        resume();
    }

    /** Call once the driver thread has ended. */
    void close() {
        Linux.close(spare);
        Linux.close(listener);
        spare = -1;
        listener = -1;
    }

    private void accept() {
        int fd = Linux.accept(listener);
        if (fd >= 0) {
            restoreSpare();
            connector.onAccepted(fd);
        } else if ((fd == -ErrnoException.EMFILE || fd == -ErrnoException.ENFILE) && spare >= 0) {
            Linux.close(spare);
            spare = -1;
            refuseNext();
            restoreSpare();
        } else if (fd != -ErrnoException.EAGAIN) {
            pause();
        }
    }

    private void refuseNext() {
        int fd = Linux.accept(listener);
        if (fd >= 0) {
            UnixSocket socket = UnixSocket.adopt(fd);
            try {
                socket.send(new Greeting(Greeting.REFUSED, id, Greeting.NO_RESOURCES).encode());
            } catch (ErrnoException e) {
                // The hang-up says enough.
            } finally {
                socket.close();
            }
        }
    }

    /** The listener stays readable while it cannot be served, which would keep the driver thread spinning. */
    private void pause() {
        reactor.unwatch(listener);
        watched = false;
        reactor.schedule(PAUSE_MS, this::resume);
    }

    private void restoreSpare() {
        try {
            if (spare < 0) {
                spare = Linux.createEvent();
            }
        } catch (ErrnoException stillNone) {
            // The next connection tries again.
        }
    }
}

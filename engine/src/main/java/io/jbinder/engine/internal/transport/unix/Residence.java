package io.jbinder.engine.internal.transport.unix;

import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.os.ErrnoException;
import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/**
 * Keeps a process findable in its directory, whatever is deleted there. Driver thread only, once that runs.
 *
 * <p>Each process shares a lock on the directory, which tells systemd's cleaner of temporary files to pass it by. For
 * any other deleter it looks at its files now and then. To be told instead would take one of the 128 inotify instances
 * that a user has, and to put files back at once would make {@code rm -r} fail.
 */
final class Residence {
    private static final int INTERVAL_MS = 2_000;

    private final Directory directory;
    private final long id;
    private final Reactor reactor;
    private final Acceptor acceptor;
    private final ManagerSeat seat;
    private final Path socket;
    private final Runnable look = this::look;
    private int lockFd = -1;

    Residence(Directory directory, long id, Reactor reactor, Acceptor acceptor, ManagerSeat seat) {
        this.directory = directory;
        this.id = id;
        this.reactor = reactor;
        this.acceptor = acceptor;
        this.seat = seat;
        this.socket = directory.socket(id);
    }

    void start() {
        lockDirectory();
        reactor.schedule(INTERVAL_MS, look);
    }

    /** A directory that is gone is left so: that is how a world is removed. If it comes back, so do the files. */
    void restore() {
        try {
            if (!Files.exists(socket, LinkOption.NOFOLLOW_LINKS) && directory.exists()) {
                unlockDirectory();
                acceptor.replace(directory.listen(id));
                Log.warn("The socket " + socket + " was deleted, and has been put back");
            }
            lockDirectory();
            seat.keep(id);
        } catch (IOException | UncheckedIOException | SecurityException notNow) {
            // Whoever cannot connect is told why, and the next look tries again.
        }
    }

    /** Call once the driver thread has ended. */
    void close() {
        Directory.remove(socket);
        unlockDirectory();
    }

    private void look() {
        restore();
        reactor.schedule(INTERVAL_MS, look);
    }

    private void lockDirectory() {
        if (lockFd >= 0) {
            return;
        }
        boolean locked = false;
        try {
            lockFd = directory.open();
            locked = Linux.tryLockShared(lockFd);
        } catch (ErrnoException unreadable) {
            // A member may be allowed to write to the directory, and not to read it.
        } finally {
            if (!locked) {
                unlockDirectory();
            }
        }
    }

    private void unlockDirectory() {
        if (lockFd >= 0) {
            Linux.close(lockFd);
            lockFd = -1;
        }
    }
}

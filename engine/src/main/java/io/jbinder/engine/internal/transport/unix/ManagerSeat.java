package io.jbinder.engine.internal.transport.unix;

import io.jbinder.parcel.DeadObjectException;
import io.jbinder.platform.internal.os.ErrnoException;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Self;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** The role of context manager in a directory. It is a file lock, so the kernel frees it however its holder ends. */
final class ManagerSeat {
    private static final int OWNER_READ_WRITE = 0600;

    private final Directory directory;
    private final Path lock;
    private final Path link;
    private int lockFd = -1;

    ManagerSeat(Directory directory) {
        this.directory = directory;
        this.lock = directory.resolve("manager.lock");
        this.link = directory.resolve("manager");
    }

    String advice() {
        return directory.exists()
                ? "No service manager is running in " + directory + ". Start one with `jbinder manager --dir "
                        + directory + "`, or call ServiceManager.host(process)"
                : "The directory " + directory + " has been deleted. Restart its service manager and its processes";
    }

    long holder() throws DeadObjectException {
        try {
            long id = Directory.idOf(Files.readSymbolicLink(link));
            // A dead manager's id is free for anybody to bind, so its socket must be the lock owner's too.
            int owner = Directory.attribute(lock, "uid");
            if (id != 0 && Directory.attribute(link, "uid") == owner && directory.vouchesFor(id, owner)) {
                return id;
            }
        } catch (NoSuchFileException none) {
            throw new DeadObjectException(advice());
        } catch (IOException e) {
            throw new DeadObjectException(advice() + " (" + e + ")");
        }
        throw new DeadObjectException(advice());
    }

    synchronized void take(long id) {
        int fd = -1;
        try {
            fd = openLock();
            if (!Linux.tryLock(fd)) {
                throw taken();
            }
            checkLockIsOurs();
            directory.sweep();
            Path unready = directory.unready(id);
            Files.createSymbolicLink(unready, directory.socket(id).getFileName());
            Files.move(unready, link, StandardCopyOption.ATOMIC_MOVE);
            lockFd = fd;
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "Cannot become the service manager of " + directory + ": " + e.getMessage(), e);
        } finally {
            if (fd >= 0 && fd != lockFd) {
                Linux.close(fd);
            }
        }
    }

    /** The lock file stays: removing it would let two successors lock two files, and any user take over. */
    synchronized void leave(long id) {
        if (lockFd < 0) {
            return;
        }
        try {
            if (Directory.idOf(Files.readSymbolicLink(link)) == id) {
                Directory.remove(link);
            }
        } catch (IOException alreadyGone) {
            // Nothing is left to remove.
        }
        Linux.close(lockFd);
        lockFd = -1;
    }

    private int openLock() throws IOException {
        try {
            return Linux.open(lock, Linux.O_RDWR | Linux.O_CREAT | Linux.O_NOFOLLOW, OWNER_READ_WRITE);
        } catch (ErrnoException e) {
            if (e.errno() == ErrnoException.EACCES && Files.exists(lock, LinkOption.NOFOLLOW_LINKS)) {
                if (anotherUsersManagerListens()) {
                    throw taken();
                }
                checkLockIsOurs();
            }
            throw e;
        }
    }

    private boolean anotherUsersManagerListens() {
        try {
            Linux.close(Linux.connect(directory.socket(holder())));
            return true;
        } catch (DeadObjectException | ErrnoException e) {
            return false;
        }
    }

    private void checkLockIsOurs() throws IOException {
        int owner = Directory.attribute(lock, "uid");
        if (owner != Self.UID) {
            throw new SecurityException("The service manager of " + directory + " must run as uid " + owner
                    + ", as the last one did. To hand the role over, remove " + lock + " and " + link);
        }
    }

    private IllegalStateException taken() {
        return new IllegalStateException("A service manager is already running in " + directory
                + ". Use that one, stop it first, or choose another directory");
    }
}

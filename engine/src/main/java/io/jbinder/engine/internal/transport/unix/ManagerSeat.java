package io.jbinder.engine.internal.transport.unix;

import io.jbinder.parcel.DeadObjectException;
import io.jbinder.platform.internal.jvm.Log;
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

    private static final String LOCK = "manager.lock";

    private final Directory directory;
    private final Path lock;
    private final Path link;
    private int lockFd = -1;
    private boolean rivalReported;

    ManagerSeat(Directory directory) {
        this.directory = directory;
        this.lock = directory.resolve(LOCK);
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
        try {
            if (!tryTake(id)) {
                throw new IllegalStateException("A service manager is already running in " + directory
                        + ". Use that one, stop it first, or choose another directory");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "Cannot become the service manager of " + directory + ": " + e.getMessage(), e);
        }
    }

    /** If this process has the role: puts back the files that say so, or warns if another has taken them. */
    synchronized void keep(long id) throws IOException {
        if (lockFd < 0 || (linked() == id && directory.stillHas(LOCK, lockFd)) || !directory.exists()) {
            return;
        }
        boolean kept;
        try {
            kept = tryTake(id);
        } catch (SecurityException anotherUsers) {
            kept = false;
        }
        if (kept) {
            Log.warn("The service manager's files in " + directory + " were deleted, and have been put back");
        } else if (!rivalReported && linked() != id) {
            rivalReported = true;
            Log.warn("Two service managers serve " + directory + ": this one's files were deleted, and another took"
                    + " its place. New processes find only the other. Stop this one (pid " + Self.PID + ")");
        }
    }

    /** The lock file stays: removing it would let two successors lock two files, and any user take over. */
    synchronized void leave(long id) {
        if (lockFd < 0) {
            return;
        }
        if (linked() == id) {
            Directory.remove(link);
        }
        Linux.close(lockFd);
        lockFd = -1;
    }

    private int openLock() throws IOException {
        try {
            return Linux.open(lock, Linux.O_RDWR | Linux.O_CREAT | Linux.O_NOFOLLOW, OWNER_READ_WRITE);
        } catch (ErrnoException e) {
            if (e.errno() == ErrnoException.EACCES && Files.exists(lock, LinkOption.NOFOLLOW_LINKS)) {

                checkLockIsOurs();
            }
            throw e;
        }
    }

    private boolean tryTake(long id) throws IOException {
        if (anotherListens(id)) {
            return false;
        }
        boolean holdsLock = lockFd >= 0 && directory.stillHas(LOCK, lockFd);
        int fd = holdsLock ? lockFd : openLock();
        try {
            if (!Linux.tryLock(fd)) {
                return false;
            }
            checkLockIsOurs();
            directory.sweep();
            Path unready = directory.unready(id);
            Directory.remove(unready);
            Files.createSymbolicLink(unready, directory.socket(id).getFileName());
            Files.move(unready, link, StandardCopyOption.ATOMIC_MOVE);
            if (lockFd >= 0 && !holdsLock) {
                Linux.close(lockFd);
            }
            lockFd = fd;
            return true;
        } finally {
            if (fd != lockFd) {
                Linux.close(fd);
            }
        }
    }

    /** The lock alone does not tell: its file may have been deleted under a living manager. */
    private boolean anotherListens(long id) throws IOException {
        long other = linked();
        try {
            int owner = Directory.attribute(link, "uid");
            return other != 0
                    && other != id
                    && (!Files.exists(lock, LinkOption.NOFOLLOW_LINKS) || Directory.attribute(lock, "uid") == owner)
                    && directory.vouchesFor(other, owner)
                    && directory.listens(other);
        } catch (NoSuchFileException none) {
            return false;
        }
    }

    /** The id that the link names, or 0. */
    private long linked() {
        try {
            return Directory.idOf(Files.readSymbolicLink(link));
        } catch (IOException none) {
            return 0;
        }
    }

    private void checkLockIsOurs() throws IOException {
        int owner = Directory.attribute(lock, "uid");
        if (owner != Self.UID) {
            throw new SecurityException("The service manager of " + directory + " must run as uid " + owner
                    + ", as the last one did. To hand the role over, remove " + lock + " and " + link);
        }
    }
}

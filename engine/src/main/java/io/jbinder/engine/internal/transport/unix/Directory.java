package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.platform.internal.os.ErrnoException;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.NativeCode;
import io.jbinder.platform.internal.os.Self;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * The directory of a world.
 *
 * <pre>
 *   0123456789abcdef.sock   a process listens here; the name is its random id, and the file's owner vouches for it
 *   0123456789abcdef.new    the same for a moment before it listens, so that nobody sweeps it as dead
 *   manager.lock            locked by the living context manager; its owner alone may succeed it
 *   manager                 a symbolic link to the context manager's socket
 * </pre>
 */
public final class Directory implements Transport.Factory {
    private static final String SOCKET = ".sock";
    private static final String UNREADY = ".new";
    private static final Pattern ENTRY = Pattern.compile("[0-9a-f]{16}\\.(sock|new)");
    private static final int ID_DIGITS = 16;
    private static final int MAX_PATH = Linux.MAX_SOCKET_PATH - 1 - ID_DIGITS - SOCKET.length();
    private static final int BACKLOG = 4096;
    private static final int TYPE_MASK = 0xf000;
    private static final int TYPE_SOCKET = 0xc000;
    private static final long UNREADY_GRACE_MS = 600_000;

    private final Path path;

    private Directory(Path path) {
        this.path = path;
    }

    public static Directory at(Path given) {
        if (!Linux.isAvailable()) {
            throw new UnsupportedOperationException(
                    "Calls between JVMs need Linux on x86-64 or AArch64. Driver.embedded() works anywhere");
        }
        NativeCode.require();
        Linux.prepare();
        Path path = given.toAbsolutePath();
        int length = path.toString().getBytes(StandardCharsets.UTF_8).length;
        if (length > MAX_PATH) {
            throw new IllegalArgumentException("The directory path " + path + " is too long for a Unix socket: "
                    + length + " bytes, of at most " + MAX_PATH + ". Choose a shorter one");
        }
        try {
            if (!Files.isDirectory(path)) {
                Files.createDirectories(
                        path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            }
        } catch (FileAlreadyExistsException e) {
            throw unusable(path, "it is not a directory", e);
        } catch (AccessDeniedException e) {
            throw unusable(path, "permission to create it is denied", e);
        } catch (IOException e) {
            throw unusable(path, "it cannot be created (" + e.getMessage() + ")", e);
        }
        return new Directory(path);
    }

    /** The default directory. Its name is easy to guess, so it must prove to be ours. */
    public static Directory ofThisUser() {
        Directory directory =
                at(Path.of(System.getProperty("java.io.tmpdir"), "jbinder-" + Integer.toUnsignedString(Self.UID)));
        Path path = directory.path;
        try {
            String fault = null;
            if (Files.isSymbolicLink(path)) {
                fault = "is a symbolic link";
            } else if (attribute(path, "uid") != Self.UID) {
                fault = "belongs to uid " + attribute(path, "uid");
            } else if ((attribute(path, "mode") & 077) != 0) {
                fault = "is open to other users";
            }
            if (fault != null) {
                throw new SecurityException(
                        "The private directory " + path + " " + fault + ". Remove it, or name another in JBINDER_DIR");
            }
        } catch (IOException e) {
            throw unusable(path, "it cannot be examined (" + e.getMessage() + ")", e);
        }
        return directory;
    }

    @Override
    public Transport join(Transport.Host host) {
        try {
            return new UnixTransport(this, host);
        } catch (IOException e) {
            throw unusable(path, String.valueOf(e.getMessage()), e);
        }
    }

    @Override
    public String toString() {
        return path.toString();
    }

    static int attribute(Path file, String name) throws IOException {
        return (Integer) Files.getAttribute(file, "unix:" + name, LinkOption.NOFOLLOW_LINKS);
    }

    /** The id in the name of a process's socket, or 0. */
    static long idOf(Path socket) {
        String name = socket.toString();
        return ENTRY.matcher(name).matches() ? HexFormat.fromHexDigitsToLong(name, 0, ID_DIGITS) : 0;
    }

    Path resolve(String name) {
        return path.resolve(name);
    }

    boolean exists() {
        return Files.isDirectory(path);
    }

    Path socket(long id) {
        return path.resolve(HexFormat.of().toHexDigits(id) + SOCKET);
    }

    Path unready(long id) {
        return path.resolve(HexFormat.of().toHexDigits(id) + UNREADY);
    }

    int listen(long id) throws IOException {
        Path unready = unready(id);
        int fd = Linux.listen(unready, BACKLOG);
        try {
            openToAll(unready);
            Files.move(unready, socket(id), StandardCopyOption.ATOMIC_MOVE);
        } catch (Throwable e) {
            Linux.close(fd);
            remove(unready);
            throw e;
        }
        return fd;
    }

    /**
     * The directory's permissions decide who may connect, not this process's umask. Another user may have swapped the
     * socket for a link to one of our files, so the name is looked up only once.
     */
    static void openToAll(Path socket) throws IOException {
        int fd = Linux.open(socket, Linux.O_PATH | Linux.O_NOFOLLOW, 0);
        try {
            Path opened = Path.of("/proc/self/fd/" + fd);
            if (((Integer) Files.getAttribute(opened, "unix:mode") & TYPE_MASK) != TYPE_SOCKET) {
                throw new IOException(socket + " has been replaced");
            }
            Files.setPosixFilePermissions(opened, PosixFilePermissions.fromString("rw-rw-rw-"));
        } finally {
            Linux.close(fd);
        }
    }

    /** Whether a process of this uid may go by this id. */
    boolean vouchesFor(long id, int uid) {
        try {
            Path socket = socket(id);
            return (attribute(socket, "mode") & TYPE_MASK) == TYPE_SOCKET && attribute(socket, "uid") == uid;
        } catch (IOException gone) {
            return false;
        }
    }

    /** Removes the sockets of all dead processes. */
    void sweep() throws IOException {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(path, entry -> idOf(entry.getFileName()) != 0)) {
            for (Path entry : entries) {
                if (entry.toString().endsWith(SOCKET)
                        || entry.toFile().lastModified() < System.currentTimeMillis() - UNREADY_GRACE_MS) {
                    removeIfDead(entry);
                }
            }
        }
    }

    void removeIfDead(Path socket) {
        if (knock(socket) == ErrnoException.ECONNREFUSED) {
            remove(socket);
        }
    }

    boolean listens(long id) {
        int errno = knock(socket(id));
        return errno == 0 || errno == ErrnoException.EAGAIN;
    }

    /** A descriptor of the directory itself. */
    int open() throws ErrnoException {
        return Linux.open(path, Linux.O_RDONLY, 0);
    }

    /** Whether the descriptor is still of the file with this name, which is {@code .} for the directory. */
    boolean stillHas(String name, int fd) {
        try {
            return Files.isSameFile(path.resolve(name), Path.of("/proc/self/fd/" + fd));
        } catch (IOException gone) {
            return false;
        }
    }

    /** Returns 0 if a connection can be made, and otherwise the errno. */
    private static int knock(Path socket) {
        try {
            Linux.close(Linux.connect(socket));
            return 0;
        } catch (ErrnoException e) {
            return e.errno();
        }
    }

    /** May fail, which does no harm: in a sticky directory, a file is its owner's to remove. */
    static void remove(Path file) {
        file.toFile().delete();
    }

    private static UncheckedIOException unusable(Path path, String cause, IOException e) {
        return new UncheckedIOException(
                "Cannot use " + path + " as a JBinder directory: " + cause
                        + ". Choose a directory that this user can write to",
                e);
    }
}

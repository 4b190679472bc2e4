package io.jbinder.platform.internal.os;

import io.jbinder.platform.internal.memory.Memory;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The system calls on files, memory and sockets.
 *
 * <p>Calls that run while messages flow take addresses, return {@code -errno} and allocate nothing. The rest throw.
 * Every descriptor made here is close-on-exec.
 */
public final class Linux {
    public static final int O_RDONLY = 0;
    public static final int O_WRONLY = 1;
    public static final int O_RDWR = 2;
    public static final int O_CREAT = 0x40;
    public static final int O_TRUNC = 0x200;
    public static final int O_APPEND = 0x400;
    public static final int O_NONBLOCK = 0x800;
    public static final int O_PATH = 0x200000;
    public static final int O_NOFOLLOW = isArm() ? 0x8000 : 0x20000;

    public static final int SEAL_SEAL = 1;
    public static final int SEAL_SHRINK = 2;
    public static final int SEAL_GROW = 4;
    public static final int SEAL_FUTURE_WRITE = 0x10;

    public static final int EPOLLIN = 1;
    public static final int EPOLLERR = 8;
    public static final int EPOLLHUP = 0x10;
    public static final int EPOLLEXCLUSIVE = 1 << 28;
    public static final int EPOLLET = 1 << 31;

    /** Where an {@code epoll_event} has its user data: the struct is packed on x86-64 alone. */
    public static final int EPOLL_DATA_OFFSET = isArm() ? 8 : 4;

    public static final int EPOLL_EVENT_SIZE = EPOLL_DATA_OFFSET + Long.BYTES;

    /** Bytes of the longest path that a Unix socket can have. */
    public static final int MAX_SOCKET_PATH = 107;

    private static final int CLOEXEC = 0x80000;
    private static final int F_DUPFD_CLOEXEC = 1030;
    private static final int F_ADD_SEALS = 1033;
    private static final int F_GET_SEALS = 1034;
    private static final int MFD_CLOEXEC_ALLOW_SEALING = 3;
    private static final int PROT_READ = 1;
    private static final int PROT_READ_WRITE = 3;
    private static final int MAP_SHARED = 1;
    private static final int AF_UNIX = 1;
    private static final int SOCK_STREAM = 1;
    private static final int SOL_SOCKET = 1;
    private static final int SO_PEERCRED = 17;
    private static final int SO_PEERSEC = 31;
    private static final int MSG_DONTWAIT_NOSIGNAL = 0x4040;
    private static final int MSG_DONTWAIT_CMSG_CLOEXEC = 0x40000040;
    private static final int EPOLL_CTL_ADD = 1;
    private static final int EPOLL_CTL_DEL = 2;
    private static final int LOCK_SH_NB = 5;
    private static final int LOCK_EX_NB = 6;
    private static final long TMPFS_MAGIC = 0x01021994;
    private static final int SEEK_END = 2;
    private static final int STATFS_SIZE = 128;
    private static final int MAX_LABEL = 4096;
    private static final int SYS_MEMFD_CREATE = isArm() ? 279 : 319;

    /** Who is at the other end of a socket, by the kernel's word. The pid is 0 if it has none in our namespace. */
    public record Credentials(int pid, int uid, @Nullable String securityLabel, boolean remote) {
        /** Those of a process of this host, which is all that the kernel knows of. */
        public Credentials(int pid, int uid, @Nullable String securityLabel) {
            this(pid, uid, securityLabel, false);
        }
    }

    private Linux() {}

    public static boolean isAvailable() {
        return "Linux".equals(System.getProperty("os.name"))
                && (isArm() || "amd64".equals(System.getProperty("os.arch")));
    }

    /** Looks up what messages and deaths need. That takes memory, which there may not be when they come. */
    public static void prepare() {
        Libc.find(
                Libc.SEND,
                Libc.RECVMSG,
                Libc.WRITE,
                Libc.EPOLL_WAIT,
                Libc.EPOLL_CTL,
                Libc.ACCEPT4,
                Libc.CLOSE,
                Libc.MUNMAP);
        Libc.errno();
    }

    public static String describe(int errno) {
        return Scratch.textAt(Libc.STRERROR.callForLong(errno, 0, 0, 0, 0, 0), Integer.MAX_VALUE);
    }

    public static int open(Path path, int flags, int mode) throws ErrnoException {
        try (Scratch name = Scratch.ofText(path.toString())) {
            return check("open", path, Libc.OPEN.call(name.address(), flags | CLOEXEC, mode));
        }
    }

    public static void close(int fd) {
        // Linux frees the descriptor whatever close returns, so there is nothing to retry.
        Libc.CLOSE.call(fd);
    }

    public static void closeAll(int[] fds) {
        for (int fd : fds) {
            close(fd);
        }
    }

    public static int duplicate(int fd) throws ErrnoException {
        return check("dup", Libc.FCNTL.call(fd, F_DUPFD_CLOEXEC, 0));
    }

    /** Makes {@code target}, which is open, a descriptor for the same file as {@code fd}. */
    public static void duplicateOnto(int fd, int target) throws ErrnoException {
        check("dup", Libc.DUP3.call(fd, target, CLOEXEC));
    }

    /** Takes the file's exclusive lock, which lasts until the descriptor closes; false if somebody has it. */
    public static boolean tryLock(int fd) throws ErrnoException {
        return tryLock(fd, LOCK_EX_NB);
    }

    /** The same for a lock that any number may share. */
    public static boolean tryLockShared(int fd) throws ErrnoException {
        return tryLock(fd, LOCK_SH_NB);
    }

    /** Returns the read end, then the write end. */
    public static int[] pipe() throws ErrnoException {
        try (Scratch fds = new Scratch(2 * Integer.BYTES)) {
            check("pipe", Libc.PIPE2.call(fds.address(), CLOEXEC));
            return new int[] {fds.intAt(0), fds.intAt(1)};
        }
    }

    public static int[] socketPair() throws ErrnoException {
        try (Scratch fds = new Scratch(2 * Integer.BYTES)) {
            check("socketpair", Libc.SOCKETPAIR.call(AF_UNIX, SOCK_STREAM | CLOEXEC, 0, fds.address()));
            return new int[] {fds.intAt(0), fds.intAt(1)};
        }
    }

    /** Creates an anonymous, sealable file of zeros. Its pages exist only once they are touched. */
    public static int createMemory(String name, long size) throws ErrnoException {
        try (Scratch label = Scratch.ofText(name)) {
            // Older C libraries have no function for it.
            int fd = check(
                    "memfd_create", Libc.SYSCALL.call(SYS_MEMFD_CREATE, label.address(), MFD_CLOEXEC_ALLOW_SEALING));
            closeOnFailure(fd, "ftruncate", null, Libc.FTRUNCATE.call(fd, size));
            return fd;
        }
    }

    public static void addSeals(int fd, int seals) throws ErrnoException {
        check("seal", Libc.FCNTL.call(fd, F_ADD_SEALS, seals));
    }

    /** The size of a file that no access can fault in: ordinary memory that cannot shrink. Otherwise -1. */
    public static long sealedSize(int fd) {
        int seals = Libc.FCNTL.call(fd, F_GET_SEALS, 0);
        if (seals < 0 || (seals & SEAL_SHRINK) == 0) {
            return -1;
        }
        // Huge-page files take seals too, but raise SIGBUS when their pool is empty.
        try (Scratch statfs = new Scratch(STATFS_SIZE)) {
            if (Libc.FSTATFS.call(fd, statfs.address()) != 0 || Memory.getLong(statfs.address()) != TMPFS_MAGIC) {
                return -1;
            }
        }
        return Libc.LSEEK.callForLong(fd, 0, SEEK_END, 0, 0, 0);
    }

    public static long map(int fd, long size, boolean writable) throws ErrnoException {
        long address = Libc.MMAP.callForLong(0, size, writable ? PROT_READ_WRITE : PROT_READ, MAP_SHARED, fd, 0);
        if (address == -1) {
            throw new ErrnoException("mmap", Libc.errno());
        }
        return address;
    }

    public static void unmap(long address, long size) {
        Libc.MUNMAP.call(address, size);
    }

    /** Returns a non-blocking socket that listens at the path. */
    public static int listen(Path path, int backlog) throws ErrnoException {
        int fd = newSocket(Libc.BIND, "bind", path);
        closeOnFailure(fd, "listen", null, Libc.LISTEN.call(fd, backlog));
        return fd;
    }

    /** Returns a connected, non-blocking socket. Does not wait for the listener to accept. */
    public static int connect(Path path) throws ErrnoException {
        return newSocket(Libc.CONNECT, "connect", path);
    }

    public static int accept(int listener) {
        return orErrno(Libc.ACCEPT4.call(listener, 0, 0, O_NONBLOCK | CLOEXEC));
    }

    public static Credentials peerCredentials(int socket) throws ErrnoException {
        try (Scratch ucred = new Scratch(3 * Integer.BYTES);
                Scratch label = new Scratch(MAX_LABEL)) {
            check("SO_PEERCRED", readOption(socket, SO_PEERCRED, ucred));
            boolean labelled = readOption(socket, SO_PEERSEC, label) == 0;
            String text = labelled ? Scratch.textAt(label.address(), MAX_LABEL).trim() : "";
            return new Credentials(ucred.intAt(0), ucred.intAt(1), text.isEmpty() ? null : text);
        }
    }

    public static int send(int socket, long address, int size) {
        return orErrno(Libc.SEND.call(socket, address, size, MSG_DONTWAIT_NOSIGNAL));
    }

    public static int sendMessage(int socket, long header) {
        return orErrno(Libc.SENDMSG.call(socket, header, MSG_DONTWAIT_NOSIGNAL));
    }

    public static int receiveMessage(int socket, long header) {
        return orErrno(Libc.RECVMSG.call(socket, header, MSG_DONTWAIT_CMSG_CLOEXEC));
    }

    public static int write(int fd, long address, int size) {
        return orErrno(Libc.WRITE.call(fd, address, size));
    }

    public static int createEvent() throws ErrnoException {
        return check("eventfd", Libc.EVENTFD.call(0, O_NONBLOCK | CLOEXEC));
    }

    public static int createEpoll() throws ErrnoException {
        return check("epoll_create", Libc.EPOLL_CREATE1.call(CLOEXEC));
    }

    public static void watch(int epoll, int fd, int events, long data) throws ErrnoException {
        try (Scratch event = new Scratch(EPOLL_EVENT_SIZE)) {
            Memory.putInt(event.address(), events);
            Memory.putLong(event.address() + EPOLL_DATA_OFFSET, data);
            check("epoll_ctl", Libc.EPOLL_CTL.call(epoll, EPOLL_CTL_ADD, fd, event.address()));
        }
    }

    public static void unwatch(int epoll, int fd) {
        Libc.EPOLL_CTL.call(epoll, EPOLL_CTL_DEL, fd, 0);
    }

    public static int awaitEvents(int epoll, long events, int capacity, int timeoutMs) {
        return orErrno(Libc.EPOLL_WAIT.call(epoll, events, capacity, timeoutMs));
    }

    static boolean isArm() {
        return "aarch64".equals(System.getProperty("os.arch"));
    }

    private static int newSocket(Libc bindOrConnect, String call, Path path) throws ErrnoException {
        try (Scratch address = Scratch.ofText(Short.BYTES, path.toString())) {
            Memory.putShort(address.address(), (short) AF_UNIX);
            int fd = check("socket", Libc.SOCKET.call(AF_UNIX, SOCK_STREAM | O_NONBLOCK | CLOEXEC, 0));
            closeOnFailure(fd, call, path, bindOrConnect.call(fd, address.address(), address.size()));
            return fd;
        }
    }

    private static int readOption(int socket, int option, Scratch value) {
        try (Scratch size = new Scratch(Integer.BYTES)) {
            Memory.putInt(size.address(), value.size());
            return (int) Libc.GETSOCKOPT.callForLong(socket, SOL_SOCKET, option, value.address(), size.address(), 0);
        }
    }

    private static boolean tryLock(int fd, int operation) throws ErrnoException {
        int result = orErrno(Libc.FLOCK.call(fd, operation));
        if (result < 0 && result != -ErrnoException.EAGAIN) {
            throw new ErrnoException("flock", -result);
        }
        return result == 0;
    }

    private static void closeOnFailure(int fd, String call, @Nullable Path path, int result) throws ErrnoException {
        try {
            check(call, path, result);
        } catch (Throwable e) {
            close(fd);
            throw e;
        }
    }

    private static int check(String call, int result) throws ErrnoException {
        return check(call, null, result);
    }

    private static int check(String call, @Nullable Path path, int result) throws ErrnoException {
        if (result < 0) {
            int errno = Libc.errno();
            throw new ErrnoException(path == null ? call : call + " " + path, errno);
        }
        return result;
    }

    private static int orErrno(int result) {
        return result < 0 ? -Libc.errno() : result;
    }
}

package io.jbinder.parcel.internal.os;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import jnr.ffi.LastError;
import jnr.ffi.LibraryLoader;
import jnr.ffi.LibraryOption;
import jnr.ffi.Runtime;
import org.jspecify.annotations.Nullable;

/**
 * Every system call of the library, so that another foreign-function interface can replace this one class.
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
    private static final int LOCK_EX_NB = 6;
    private static final int PRIO_PROCESS = 0;
    private static final long TMPFS_MAGIC = 0x01021994;
    private static final int SEEK_END = 2;
    private static final int SYS_MMAP = isArm() ? 222 : 9;
    private static final int SYS_MEMFD_CREATE = isArm() ? 279 : 319;

    /** Who is at the other end of a socket, by the kernel's word. The pid is 0 if it has none in our namespace. */
    public record Credentials(int pid, int uid, @Nullable String securityLabel) {}

    /** The C library. Public only because jnr-ffi implements it from another class loader. */
    @SuppressWarnings("checkstyle:MethodName") // The names are the C library's.
    public interface C {
        // mmap goes through here: jnr-ffi's x86-64 stubs garble a call with exactly six arguments.
        long syscall(long number, long a, long b, long c, long d, long e, long f);

        long syscall(long number, byte[] name, long flags);

        String strerror(int errno);

        int geteuid();

        int open(byte[] path, int flags, int mode);

        int close(int fd);

        int fcntl(int fd, int command, long argument);

        int dup3(int fd, int target, int flags);

        int flock(int fd, int operation);

        int ftruncate(int fd, long size);

        long lseek(int fd, long offset, int whence);

        int fstatfs(int fd, long[] statfs);

        int munmap(long address, long size);

        int pipe2(int[] fds, int flags);

        long write(int fd, long address, long size);

        int socket(int domain, int type, int protocol);

        int socketpair(int domain, int type, int protocol, int[] fds);

        int bind(int fd, byte[] address, int size);

        int listen(int fd, int backlog);

        int connect(int fd, byte[] address, int size);

        int accept4(int fd, long address, long size, int flags);

        int getsockopt(int fd, int level, int name, int[] value, int[] size);

        int getsockopt(int fd, int level, int name, byte[] value, int[] size);

        long send(int fd, long address, long size, int flags);

        long sendmsg(int fd, long header, int flags);

        long recvmsg(int fd, long header, int flags);

        int eventfd(int count, int flags);

        int epoll_create1(int flags);

        int epoll_ctl(int epoll, int operation, int fd, byte[] event);

        int epoll_wait(int epoll, long events, int capacity, int timeoutMs);

        int sched_getcpu();

        int sched_getaffinity(int thread, long size, long[] mask);

        int sched_setaffinity(int thread, long size, long[] mask);

        int getpriority(int which, int who);

        int setpriority(int which, int who, int nice);
    }

    /** Binds on first use, so that parcels and the embedded driver work where there is no Linux. */
    private static final class Bound {
        static final C LIBC = bind();
        static final Runtime RUNTIME = Runtime.getRuntime(LIBC);

        private static C bind() {
            if (!isAvailable()) {
                throw new UnsupportedOperationException("This needs Linux on x86-64 or AArch64, not "
                        + System.getProperty("os.name") + " on " + System.getProperty("os.arch"));
            }
            return LibraryLoader.create(C.class)
                    .option(LibraryOption.LoadNow, true)
                    .load("c");
        }
    }

    private Linux() {}

    public static boolean isAvailable() {
        return "Linux".equals(System.getProperty("os.name"))
                && (isArm() || "amd64".equals(System.getProperty("os.arch")));
    }

    public static String describe(int errno) {
        return Bound.LIBC.strerror(errno);
    }

    public static int effectiveUid() {
        return Bound.LIBC.geteuid();
    }

    public static int open(Path path, int flags, int mode) throws ErrnoException {
        return check("open " + path, Bound.LIBC.open(terminated(path.toString()), flags | CLOEXEC, mode));
    }

    public static void close(int fd) {
        // Linux frees the descriptor whatever close returns, so there is nothing to retry.
        Bound.LIBC.close(fd);
    }

    public static int duplicate(int fd) throws ErrnoException {
        return check("dup", Bound.LIBC.fcntl(fd, F_DUPFD_CLOEXEC, 0));
    }

    /** Makes {@code target}, which is open, a descriptor for the same file as {@code fd}. */
    public static void duplicateOnto(int fd, int target) throws ErrnoException {
        check("dup", Bound.LIBC.dup3(fd, target, CLOEXEC));
    }

    /** Takes the file's exclusive lock, which lasts until the descriptor closes; false if somebody has it. */
    public static boolean tryLock(int fd) throws ErrnoException {
        long result = orErrno(Bound.LIBC.flock(fd, LOCK_EX_NB));
        if (result < 0 && result != -ErrnoException.EAGAIN) {
            throw new ErrnoException("flock", (int) -result);
        }
        return result == 0;
    }

    /** Returns the read end, then the write end. */
    public static int[] pipe() throws ErrnoException {
        int[] fds = new int[2];
        check("pipe", Bound.LIBC.pipe2(fds, CLOEXEC));
        return fds;
    }

    public static int[] socketPair() throws ErrnoException {
        int[] fds = new int[2];
        check("socketpair", Bound.LIBC.socketpair(AF_UNIX, SOCK_STREAM | CLOEXEC, 0, fds));
        return fds;
    }

    /** Creates an anonymous, sealable file of zeros. Its pages exist only once they are touched. */
    public static int createMemory(String name, long size) throws ErrnoException {
        int fd = check("memfd_create", (int)
                Bound.LIBC.syscall(SYS_MEMFD_CREATE, terminated(name), MFD_CLOEXEC_ALLOW_SEALING));
        closeOnFailure(fd, "ftruncate", Bound.LIBC.ftruncate(fd, size));
        return fd;
    }

    public static void addSeals(int fd, int seals) throws ErrnoException {
        check("seal", Bound.LIBC.fcntl(fd, F_ADD_SEALS, seals));
    }

    /** The size of a file that no access can fault in: ordinary memory that cannot shrink. Otherwise -1. */
    public static long sealedSize(int fd) {
        int seals = Bound.LIBC.fcntl(fd, F_GET_SEALS, 0);
        if (seals < 0 || (seals & SEAL_SHRINK) == 0) {
            return -1;
        }
        // Huge-page files take seals too, but raise SIGBUS when their pool is empty.
        long[] statfs = new long[16];
        if (Bound.LIBC.fstatfs(fd, statfs) != 0 || statfs[0] != TMPFS_MAGIC) {
            return -1;
        }
        return Bound.LIBC.lseek(fd, 0, SEEK_END);
    }

    public static long map(int fd, long size, boolean writable) throws ErrnoException {
        long address = Bound.LIBC.syscall(SYS_MMAP, 0, size, writable ? PROT_READ_WRITE : PROT_READ, MAP_SHARED, fd, 0);
        if (address == -1) {
            throw new ErrnoException("mmap", errno());
        }
        return address;
    }

    public static void unmap(long address, long size) {
        Bound.LIBC.munmap(address, size);
    }

    /** Returns a non-blocking socket that listens at the path. */
    public static int listen(Path path, int backlog) throws ErrnoException {
        byte[] address = socketAddress(path);
        int fd = newSocket();
        closeOnFailure(fd, "bind " + path, Bound.LIBC.bind(fd, address, address.length));
        closeOnFailure(fd, "listen", Bound.LIBC.listen(fd, backlog));
        return fd;
    }

    /** Returns a connected, non-blocking socket. Does not wait for the listener to accept. */
    public static int connect(Path path) throws ErrnoException {
        byte[] address = socketAddress(path);
        int fd = newSocket();
        closeOnFailure(fd, "connect " + path, Bound.LIBC.connect(fd, address, address.length));
        return fd;
    }

    public static int accept(int listener) {
        return (int) orErrno(Bound.LIBC.accept4(listener, 0, 0, O_NONBLOCK | CLOEXEC));
    }

    public static Credentials peerCredentials(int socket) throws ErrnoException {
        int[] ucred = new int[3];
        check("SO_PEERCRED", Bound.LIBC.getsockopt(socket, SOL_SOCKET, SO_PEERCRED, ucred, new int[] {12}));
        byte[] label = new byte[4096];
        int[] size = {label.length};
        boolean labelled = Bound.LIBC.getsockopt(socket, SOL_SOCKET, SO_PEERSEC, label, size) == 0;
        String text = labelled ? new String(label, 0, size[0], StandardCharsets.UTF_8).trim() : "";
        return new Credentials(ucred[0], ucred[1], text.isEmpty() ? null : text);
    }

    public static int send(int socket, long address, int size) {
        return (int) orErrno(Bound.LIBC.send(socket, address, size, MSG_DONTWAIT_NOSIGNAL));
    }

    public static int sendMessage(int socket, long header) {
        return (int) orErrno(Bound.LIBC.sendmsg(socket, header, MSG_DONTWAIT_NOSIGNAL));
    }

    public static int receiveMessage(int socket, long header) {
        return (int) orErrno(Bound.LIBC.recvmsg(socket, header, MSG_DONTWAIT_CMSG_CLOEXEC));
    }

    public static int write(int fd, long address, int size) {
        return (int) orErrno(Bound.LIBC.write(fd, address, size));
    }

    public static int createEvent() throws ErrnoException {
        return check("eventfd", Bound.LIBC.eventfd(0, O_NONBLOCK | CLOEXEC));
    }

    public static int createEpoll() throws ErrnoException {
        return check("epoll_create", Bound.LIBC.epoll_create1(CLOEXEC));
    }

    public static void watch(int epoll, int fd, int events, long data) throws ErrnoException {
        ByteBuffer event = ByteBuffer.allocate(EPOLL_EVENT_SIZE).order(ByteOrder.nativeOrder());
        event.putInt(0, events).putLong(EPOLL_DATA_OFFSET, data);
        check("epoll_ctl", Bound.LIBC.epoll_ctl(epoll, EPOLL_CTL_ADD, fd, event.array()));
    }

    public static void unwatch(int epoll, int fd) {
        Bound.LIBC.epoll_ctl(epoll, EPOLL_CTL_DEL, fd, new byte[EPOLL_EVENT_SIZE]);
    }

    public static int awaitEvents(int epoll, long events, int capacity, int timeoutMs) {
        return (int) orErrno(Bound.LIBC.epoll_wait(epoll, events, capacity, timeoutMs));
    }

    /** The calling thread's nice value: on Linux each thread has its own. */
    public static int nice() {
        return Bound.LIBC.getpriority(PRIO_PROCESS, 0);
    }

    /** Sets the calling thread's nice value; false if it may not go that low. */
    public static boolean setNice(int nice) {
        return Bound.LIBC.setpriority(PRIO_PROCESS, 0, nice) == 0;
    }

    /**
     * Moves the calling thread to another of the cores that it may use, if there is one, and leaves its affinity as it
     * was.
     *
     * @param mask scratch, a bit for each core
     */
    public static void leaveCore(long[] mask) {
        long size = (long) mask.length * Long.BYTES;
        int core = Bound.LIBC.sched_getcpu();
        if (core < 0 || core >= mask.length * Long.SIZE || Bound.LIBC.sched_getaffinity(0, size, mask) != 0) {
            return;
        }
        long allowed = mask[core / Long.SIZE];
        mask[core / Long.SIZE] = allowed & ~(1L << core);
        if (Bound.LIBC.sched_setaffinity(0, size, mask) == 0) {
            mask[core / Long.SIZE] = allowed;
            Bound.LIBC.sched_setaffinity(0, size, mask);
        }
    }

    private static int newSocket() throws ErrnoException {
        return check("socket", Bound.LIBC.socket(AF_UNIX, SOCK_STREAM | O_NONBLOCK | CLOEXEC, 0));
    }

    private static byte[] socketAddress(Path path) {
        byte[] name = terminated(path.toString());
        byte[] address = new byte[Short.BYTES + name.length];
        address[0] = AF_UNIX;
        System.arraycopy(name, 0, address, Short.BYTES, name.length);
        return address;
    }

    private static byte[] terminated(String text) {
        return (text + '\0').getBytes(StandardCharsets.UTF_8);
    }

    private static void closeOnFailure(int fd, String call, int result) throws ErrnoException {
        if (result < 0) {
            int errno = errno();
            close(fd);
            throw new ErrnoException(call, errno);
        }
    }

    private static int check(String call, int result) throws ErrnoException {
        if (result < 0) {
            throw new ErrnoException(call, errno());
        }
        return result;
    }

    private static long orErrno(long result) {
        return result < 0 ? -errno() : result;
    }

    private static int errno() {
        return LastError.getLastError(Bound.RUNTIME);
    }

    private static boolean isArm() {
        return "aarch64".equals(System.getProperty("os.arch"));
    }
}

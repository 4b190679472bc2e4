package io.jbinder.platform.internal.os;

import java.util.Locale;

/** Every function of the C library that JBinder calls. A call allocates nothing. */
@SuppressWarnings("ImmutableEnumChecker") // Threads that race to find an address find the same.
enum Libc {
    ACCEPT4,
    BIND,
    CLOSE,
    CONNECT,
    DUP3,
    EPOLL_CREATE1,
    EPOLL_CTL,
    EPOLL_WAIT,
    EVENTFD,
    FCNTL,
    FLOCK,
    FSTATFS,
    FTRUNCATE,
    GETEUID,
    GETPRIORITY,
    GETSOCKOPT,
    LISTEN,
    LSEEK,
    MMAP,
    MUNMAP,
    OPEN,
    PIPE2,
    RECVMSG,
    SCHED_GETAFFINITY,
    SCHED_GETCPU,
    SCHED_SETAFFINITY,
    SEND,
    SENDMSG,
    SETPRIORITY,
    SOCKET,
    SOCKETPAIR,
    STRERROR,
    SYSCALL,
    WRITE;

    private volatile long address;

    static int errno() {
        return NativeCode.calls().errno();
    }

    static void find(Libc... functions) {
        for (Libc function : functions) {
            function.find(NativeCode.calls());
        }
    }

    int call(long a, long b) {
        return call(a, b, 0, 0);
    }

    int call(long a, long b, long c) {
        return call(a, b, c, 0);
    }

    /** For a function that returns an int, or a count that fits one. */
    int call(long a, long b, long c, long d) {
        return (int) callForLong(a, b, c, d, 0, 0);
    }

    int call(long a) {
        return call(a, 0, 0, 0);
    }

    long callForLong(long a, long b, long c, long d, long e, long f) {
        NativeCalls calls = NativeCode.calls();
        long known = address;
        return calls.call(known != 0 ? known : find(calls), a, b, c, d, e, f);
    }

    private long find(NativeCalls calls) {
        String function = name().toLowerCase(Locale.ROOT);
        long found = calls.find(function);
        if (found == 0) {
            throw new UnsupportedOperationException("The C library has no function " + function);
        }
        address = found;
        return found;
    }
}

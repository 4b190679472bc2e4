package io.jbinder.platform.internal.os;

import java.io.IOException;

/** A system call failed. */
public final class ErrnoException extends IOException {
    public static final int ENOENT = 2;
    public static final int EINTR = 4;
    public static final int EAGAIN = 11;
    public static final int EACCES = 13;
    public static final int ENFILE = 23;
    public static final int EMFILE = 24;
    public static final int EPIPE = 32;
    public static final int ECONNRESET = 104;
    public static final int ECONNREFUSED = 111;

    private static final long serialVersionUID = 1;

    private final int errno;

    public ErrnoException(String call, int errno) {
        super(call + ": " + Linux.describe(errno));
        this.errno = errno;
    }

    public int errno() {
        return errno;
    }
}

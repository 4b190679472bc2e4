package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.os.ErrnoException;
import io.jbinder.platform.internal.os.Linux;
import java.util.Objects;

/**
 * A connected, non-blocking socket that carries bytes and descriptors. Not thread-safe.
 *
 * <pre>
 *   The scratch memory of sendmsg and recvmsg, as on 64-bit Linux. We write it; recvmsg fills in what it received.
 *     0  msghdr:  name, namelen, iov (16), iovlen (24), control (32), controllen (40), flags (48)
 *    56  iovec:   base, len
 *    72  data
 *   136  cmsghdr: len, level (8), type (12), descriptors (16)
 * </pre>
 */
public final class UnixSocket {
    public static final int MAX_BYTES = 64;

    /** From {@link #receive}: the other end has gone. */
    public static final int END = -1;

    private static final int IOV_POINTER = 16;
    private static final int IOV_COUNT = 24;
    private static final int CONTROL_POINTER = 32;
    private static final int CONTROL_LENGTH = 40;
    private static final int FLAGS = 48;
    private static final int IOV = 56;
    private static final int IOV_LENGTH = 64;
    private static final int DATA = 72;
    private static final int CONTROL = DATA + MAX_BYTES;
    private static final int CONTROL_HEADER = 16;
    private static final int CONTROL_CAPACITY = CONTROL_HEADER + Header.align(Limits.DESCRIPTORS * Integer.BYTES);
    private static final long SOL_SOCKET_SCM_RIGHTS = 1L << 32 | 1;
    private static final int MSG_CTRUNC = 8;
    private static final int[] NONE = {};

    private final int fd;
    private final long scratch = Memory.allocate(CONTROL + CONTROL_CAPACITY);
    private int[] received = NONE;

    /** Takes over the descriptor, also if it fails. */
    static UnixSocket adopt(int fd) {
        try {
            return new UnixSocket(fd);
        } catch (Throwable e) {
            Linux.close(fd);
            throw e;
        }
    }

    /** Takes over the descriptor. */
    public UnixSocket(int fd) {
        this.fd = fd;
        Memory.fill(scratch, CONTROL + CONTROL_CAPACITY, (byte) 0);
        Memory.putLong(scratch + IOV_POINTER, scratch + IOV);
        Memory.putLong(scratch + IOV_COUNT, 1);
        Memory.putLong(scratch + CONTROL_POINTER, scratch + CONTROL);
        Memory.putLong(scratch + IOV, scratch + DATA);
    }

    public int fd() {
        return fd;
    }

    /** Returns 1 or {@code -errno}. */
    public int send(byte value) {
        Memory.putByte(scratch + DATA, value);
        return Linux.send(fd, scratch + DATA, 1);
    }

    /** Sends up to {@link #MAX_BYTES}, whole or not at all. That the other end has gone is left for a read to find. */
    public void send(byte[] bytes, int... fds) throws ErrnoException {
        Objects.checkIndex(bytes.length, MAX_BYTES + 1);
        Objects.checkIndex(fds.length, Limits.DESCRIPTORS + 1);
        Memory.copyFromArray(bytes, 0, scratch + DATA, bytes.length);
        int length = CONTROL_HEADER + fds.length * Integer.BYTES;
        Memory.putLong(scratch + IOV_LENGTH, bytes.length);
        Memory.putLong(scratch + CONTROL_LENGTH, fds.length == 0 ? 0 : Header.align(length));
        Memory.putLong(scratch + CONTROL, length);
        Memory.putLong(scratch + CONTROL + Long.BYTES, SOL_SOCKET_SCM_RIGHTS);
        for (int i = 0; i < fds.length; i++) {
            Memory.putInt(descriptorAddress(i), fds[i]);
        }
        int result = Linux.sendMessage(fd, scratch);
        if (result < 0 && result != -ErrnoException.EPIPE && result != -ErrnoException.ECONNRESET) {
            throw new ErrnoException("sendmsg", -result);
        }
    }

    /**
     * Reads up to {@code capacity} bytes, and returns how many: 0 if there are none now, or {@link #END}. A read ends
     * after bytes that carry descriptors, which the caller must take.
     */
    public int receive(int capacity) {
        Memory.putLong(scratch + IOV_LENGTH, Math.min(capacity, MAX_BYTES));
        Memory.putLong(scratch + CONTROL_LENGTH, CONTROL_CAPACITY);
        int result = Linux.receiveMessage(fd, scratch);
        if (result <= 0) {
            return result == -ErrnoException.EAGAIN || result == -ErrnoException.EINTR ? 0 : END;
        }
        if (Memory.getLong(scratch + CONTROL_LENGTH) >= CONTROL_HEADER
                && Memory.getLong(scratch + CONTROL + Long.BYTES) == SOL_SOCKET_SCM_RIGHTS) {
            keepDescriptors((int) (Memory.getLong(scratch + CONTROL) - CONTROL_HEADER) / Integer.BYTES);
        }
        return result;
    }

    public byte receivedByte(int index) {
        return Memory.getByte(scratch + DATA + Objects.checkIndex(index, MAX_BYTES));
    }

    /** Whether the last read lost its descriptors, since this process has too many open. It loses all or none. */
    public boolean lostDescriptors() {
        return (Memory.getInt(scratch + FLAGS) & MSG_CTRUNC) != 0;
    }

    public int[] takeDescriptors() {
        int[] taken = received;
        received = NONE;
        return taken;
    }

    /** Call once. */
    public void close() {
        Linux.closeAll(takeDescriptors());
        Linux.close(fd);
        Memory.free(scratch);
    }

    private void keepDescriptors(int count) {
        received = NONE;
        try {
            received = lostDescriptors() ? NONE : new int[count];
        } finally {
            // No lambda here: with no descriptor to spare, the JVM may be unable to load a class.
            for (int i = 0; i < count; i++) {
                if (received == NONE) {
                    Linux.close(Memory.getInt(descriptorAddress(i)));
                } else {
                    received[i] = Memory.getInt(descriptorAddress(i));
                }
            }
        }
    }

    private long descriptorAddress(int index) {
        return scratch + CONTROL + CONTROL_HEADER + (long) index * Integer.BYTES;
    }
}

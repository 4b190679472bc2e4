package io.jbinder.platform.internal.os;

import io.jbinder.platform.internal.memory.DescriptorField;
import io.jbinder.platform.internal.memory.Memory;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/**
 * Between raw descriptors and the JDK's {@link FileDescriptor}.
 *
 * <p>The JDK closes a FileDescriptor under its monitor. Holding that while the number is in use keeps a racing close
 * from handing the number to another file.
 */
public final class Descriptors {
    private Descriptors() {}

    public static FileDescriptor wrap(int fd) {
        FileDescriptor descriptor = new FileDescriptor();
        setNumber(descriptor, fd);
        return descriptor;
    }

    /** The raw descriptor, or -1 once it is closed. */
    public static int number(FileDescriptor descriptor) {
        Objects.requireNonNull(descriptor, "descriptor");
        return Memory.usesUnsafe()
                ? DescriptorField.get(descriptor)
                : NativeCode.calls().numberOf(descriptor);
    }

    /** Takes the raw descriptor out, leaving the object closed. */
    public static int detach(FileDescriptor descriptor) {
        synchronized (descriptor) {
            int fd = number(descriptor);
            setNumber(descriptor, -1);
            return fd;
        }
    }

    public static int duplicate(FileDescriptor descriptor) throws IOException {
        synchronized (descriptor) {
            return Linux.duplicate(number(descriptor));
        }
    }

    /**
     * Closes through the JDK, which marks the object and its streams closed, so that nobody closes the number twice.
     */
    public static void close(FileDescriptor descriptor) {
        try {
            new FileInputStream(descriptor).close();
        } catch (IOException e) {
            // Linux frees the descriptor whatever close reports.
            System.getLogger(Descriptors.class.getName())
                    .log(System.Logger.Level.WARNING, "Closing a descriptor failed", e);
        }
    }

    /** The size of a regular file, or -1. */
    public static long size(FileDescriptor descriptor) {
        synchronized (descriptor) {
            try {
                BasicFileAttributes file =
                        Files.readAttributes(Path.of("/proc/self/fd/" + number(descriptor)), BasicFileAttributes.class);
                return file.isRegularFile() ? file.size() : -1;
            } catch (IOException e) {
                return -1;
            }
        }
    }

    /** The JDK makes read-write channels only for files that it opened, so it opens one and we swap the file. */
    public static FileChannel openChannel(FileDescriptor descriptor) throws IOException {
        RandomAccessFile carrier = new RandomAccessFile("/dev/null", "rw");
        try {
            synchronized (descriptor) {
                Linux.duplicateOnto(number(descriptor), number(carrier.getFD()));
            }
        } catch (IOException e) {
            carrier.close();
            throw e;
        }
        return carrier.getChannel();
    }

    private static void setNumber(FileDescriptor descriptor, int fd) {
        if (Memory.usesUnsafe()) {
            DescriptorField.set(descriptor, fd);
        } else {
            NativeCode.calls().setNumber(descriptor, fd);
        }
    }
}

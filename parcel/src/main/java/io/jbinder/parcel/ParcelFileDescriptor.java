package io.jbinder.parcel;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.codec.ObjectCodec;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Cleanups;
import io.jbinder.platform.internal.jvm.Reaper;
import io.jbinder.platform.internal.os.Descriptors;
import io.jbinder.platform.internal.os.ErrnoException;
import io.jbinder.platform.internal.os.Linux;
import java.io.Closeable;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ref.Reference;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;

/**
 * An open file, pipe, socket or piece of shared memory that can travel in a parcel. Linux only.
 *
 * <p>The receiver gets a descriptor of its own for the same open file, and must close it. One that is dropped unclosed
 * is closed after it is collected. Every descriptor made here is close-on-exec.
 */
public class ParcelFileDescriptor implements Parcelable, Closeable {
    /** For {@link #open}: reading only. */
    public static final int MODE_READ_ONLY = 0x10000000;

    /** For {@link #open}: writing only. */
    public static final int MODE_WRITE_ONLY = 0x20000000;

    /** For {@link #open}: reading and writing. */
    public static final int MODE_READ_WRITE = 0x30000000;

    /** For {@link #open}: create a missing file, for its owner and group only. */
    public static final int MODE_CREATE = 0x08000000;

    /** For {@link #open}: empty the file. */
    public static final int MODE_TRUNCATE = 0x04000000;

    /** For {@link #open}: write at the end. */
    public static final int MODE_APPEND = 0x02000000;

    /** Reads a descriptor, which the reader then owns. */
    public static final Creator<ParcelFileDescriptor> CREATOR = new Creator<>() {
        @Override
        public ParcelFileDescriptor createFromParcel(Parcel source) {
            return adoptFd(ObjectCodec.readParcelableDescriptor(ParcelBuffer.of(source)));
        }

        @Override
        public ParcelFileDescriptor[] newArray(int size) {
            return new ParcelFileDescriptor[size];
        }
    };

    private static final int CREATED_FILE_MODE = 0b110_110_000;

    private final FileDescriptor descriptor;
    private final Runnable closer;

    private ParcelFileDescriptor(int fd) {
        FileDescriptor owned = Descriptors.wrap(fd);
        descriptor = owned;
        Reaper.retain();
        closer = Cleanups.SHARED.register(this, () -> {
            Descriptors.close(owned);
            Reaper.release();
        });
    }

    /** Opens a file. The mode is one of the three access modes, with any of the other {@code MODE} bits. */
    public static ParcelFileDescriptor open(File file, int mode) throws FileNotFoundException {
        int flags = switch (mode & MODE_READ_WRITE) {
            case MODE_READ_ONLY -> Linux.O_RDONLY;
            case MODE_WRITE_ONLY -> Linux.O_WRONLY;
            case MODE_READ_WRITE -> Linux.O_RDWR;
            default ->
                throw new IllegalArgumentException("The mode needs MODE_READ_ONLY, MODE_WRITE_ONLY or MODE_READ_WRITE");
        };
        flags |= (mode & MODE_CREATE) == 0 ? 0 : Linux.O_CREAT;
        flags |= (mode & MODE_TRUNCATE) == 0 ? 0 : Linux.O_TRUNC;
        flags |= (mode & MODE_APPEND) == 0 ? 0 : Linux.O_APPEND;
        try {
            return new ParcelFileDescriptor(Linux.open(file.toPath(), flags, CREATED_FILE_MODE));
        } catch (ErrnoException e) {
            FileNotFoundException failure = new FileNotFoundException(e.getMessage());
            failure.initCause(e);
            throw failure;
        }
    }

    /** Turns "r", "w", "wt", "wa", "rw" or "rwt" into a mode for {@link #open}. Only "t" truncates. */
    public static int parseMode(String mode) {
        return switch (mode) {
            case "r" -> MODE_READ_ONLY;
            case "w" -> MODE_WRITE_ONLY | MODE_CREATE;
            case "wt" -> MODE_WRITE_ONLY | MODE_CREATE | MODE_TRUNCATE;
            case "wa" -> MODE_WRITE_ONLY | MODE_CREATE | MODE_APPEND;
            case "rw" -> MODE_READ_WRITE | MODE_CREATE;
            case "rwt" -> MODE_READ_WRITE | MODE_CREATE | MODE_TRUNCATE;
            default ->
                throw new IllegalArgumentException(
                        "The mode must be r, w, wt, wa, rw or rwt, not " + Printable.of(mode));
        };
    }

    /** A new descriptor for the same open file. The original stays its owner's. */
    public static ParcelFileDescriptor dup(FileDescriptor original) throws IOException {
        return new ParcelFileDescriptor(Descriptors.duplicate(original));
    }

    /** A new descriptor for the same open file as a raw one. The original stays its owner's. */
    public static ParcelFileDescriptor fromFd(int fd) throws IOException {
        return new ParcelFileDescriptor(Linux.duplicate(fd));
    }

    /** Takes over a raw descriptor, which nobody else may close from now on. */
    public static ParcelFileDescriptor adoptFd(int fd) {
        if (fd < 0) {
            throw new IllegalArgumentException("A descriptor cannot be negative: " + fd);
        }
        return new ParcelFileDescriptor(fd);
    }

    /** A new pipe: the read end, then the write end. */
    public static ParcelFileDescriptor[] createPipe() throws IOException {
        return adoptPair(Linux.pipe());
    }

    /** Two Unix stream sockets that are connected to each other. */
    public static ParcelFileDescriptor[] createSocketPair() throws IOException {
        return adoptPair(Linux.socketPair());
    }

    /**
     * Zeroed memory that every holder can {@link #map}. Nobody can change its size, and its pages exist only once they
     * are touched.
     *
     * @param name a label for {@code /proc/<pid>/maps}; it need not be unique
     */
    public static ParcelFileDescriptor createSharedMemory(String name, long size) throws IOException {
        if (size <= 0) {
            throw new IllegalArgumentException("Shared memory needs a positive size, not " + size);
        }
        ParcelFileDescriptor memory = new ParcelFileDescriptor(Linux.createMemory(name, size));
        try {
            Linux.addSeals(memory.getFd(), Linux.SEAL_SHRINK | Linux.SEAL_GROW | Linux.SEAL_SEAL);
        } catch (ErrnoException e) {
            memory.close();
            throw e;
        }
        return memory;
    }

    private static ParcelFileDescriptor[] adoptPair(int[] fds) {
        return new ParcelFileDescriptor[] {new ParcelFileDescriptor(fds[0]), new ParcelFileDescriptor(fds[1])};
    }

    /** A new descriptor for the same open file. */
    public ParcelFileDescriptor dup() throws IOException {
        try {
            return dup(descriptor);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /** The descriptor, for the JDK's streams. It is valid while this object is open and reachable. */
    public FileDescriptor getFileDescriptor() {
        return descriptor;
    }

    /**
     * The raw descriptor, which stays this object's.
     *
     * @throws IllegalStateException if it is closed or detached
     */
    public int getFd() {
        return requireOpen(Descriptors.number(descriptor));
    }

    /**
     * Hands the raw descriptor to the caller, who must close it. This object then counts as closed.
     *
     * @throws IllegalStateException if it is closed or detached
     */
    public int detachFd() {
        int fd = requireOpen(Descriptors.detach(descriptor));
        closer.run();
        return fd;
    }

    /** The size of a regular file or of shared memory; -1 for anything else, and once closed. */
    public long getStatSize() {
        try {
            return Descriptors.size(descriptor);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /**
     * A channel on the same open file, which can do whatever this descriptor can. It has a descriptor of its own, so
     * close both.
     */
    public FileChannel openChannel() throws IOException {
        try {
            return Descriptors.openChannel(descriptor);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /** Maps the whole file, up to 2 GiB. The mapping outlives this descriptor, until the buffer is collected. */
    public MappedByteBuffer map(FileChannel.MapMode mode) throws IOException {
        try (FileChannel channel = openChannel()) {
            return channel.map(mode, 0, channel.size());
        }
    }

    /** Closes the descriptor and the streams on it. Closing again does nothing. */
    @Override
    public void close() throws IOException {
        closer.run();
    }

    @Override
    public int describeContents() {
        return CONTENTS_FILE_DESCRIPTOR;
    }

    /** Writes a duplicate. With {@link #PARCELABLE_WRITE_RETURN_VALUE} this descriptor is then closed. */
    @Override
    public void writeToParcel(Parcel dest, int flags) {
        try {
            ObjectCodec.writeParcelableDescriptor(ParcelBuffer.of(dest), descriptor);
        } finally {
            Reference.reachabilityFence(this);
        }
        if ((flags & PARCELABLE_WRITE_RETURN_VALUE) != 0) {
            closer.run();
        }
    }

    @Override
    public String toString() {
        int fd = Descriptors.number(descriptor);
        return "ParcelFileDescriptor[" + (fd < 0 ? "closed" : fd) + "]";
    }

    private static int requireOpen(int fd) {
        if (fd < 0) {
            throw new IllegalStateException("This ParcelFileDescriptor is closed or detached");
        }
        return fd;
    }

    /** Reads from a descriptor, and closes it when the stream is closed. */
    public static class AutoCloseInputStream extends FileInputStream {
        private final ParcelFileDescriptor owner;

        public AutoCloseInputStream(ParcelFileDescriptor owner) {
            super(owner.getFileDescriptor());
            this.owner = owner;
        }

        @Override
        public byte[] readAllBytes() throws IOException {
            return sequential().readAllBytes();
        }

        @Override
        public byte[] readNBytes(int count) throws IOException {
            return sequential().readNBytes(count);
        }

        @Override
        public long transferTo(OutputStream out) throws IOException {
            return sequential().transferTo(out);
        }

        @Override
        public long skip(long count) throws IOException {
            return owner.getStatSize() < 0 ? sequential().skip(count) : super.skip(count);
        }

        @Override
        public void close() throws IOException {
            try (owner) {
                super.close();
            }
        }

        /** FileInputStream's bulk methods seek, which fails on a pipe or a socket. InputStream's only read. */
        private InputStream sequential() {
            return new InputStream() {
                @Override
                public int read() throws IOException {
                    return AutoCloseInputStream.this.read();
                }

                @Override
                public int read(byte[] target, int offset, int count) throws IOException {
                    return AutoCloseInputStream.this.read(target, offset, count);
                }
            };
        }
    }

    /** Writes to a descriptor, and closes it when the stream is closed. */
    public static class AutoCloseOutputStream extends FileOutputStream {
        private final ParcelFileDescriptor owner;

        public AutoCloseOutputStream(ParcelFileDescriptor owner) {
            super(owner.getFileDescriptor());
            this.owner = owner;
        }

        @Override
        public void close() throws IOException {
            try (owner) {
                super.close();
            }
        }
    }
}

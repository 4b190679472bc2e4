package io.jbinder.parcel.internal.buffer;

import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import java.io.UncheckedIOException;

/** A file descriptor that the parcel owns. */
public record DescriptorObject(int fd) implements ParcelObject {
    /** Takes over the descriptor, also if it fails. */
    public static DescriptorObject adopt(int fd) {
        try {
            return new DescriptorObject(fd);
        } catch (OutOfMemoryError e) {
            Linux.close(fd);
            throw e;
        }
    }

    @Override
    public ParcelObject duplicate() {
        try {
            return adopt(Linux.duplicate(fd));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        Linux.close(fd);
    }
}

package io.jbinder.parcel.internal.buffer;

import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import java.io.UncheckedIOException;

/** A file descriptor that the parcel owns. */
public record DescriptorObject(int fd) implements ParcelObject {
    @Override
    public ParcelObject duplicate() {
        try {
            return new DescriptorObject(Linux.duplicate(fd));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        Linux.close(fd);
    }
}

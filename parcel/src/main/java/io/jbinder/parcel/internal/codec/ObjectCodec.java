package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.DescriptorObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import io.jbinder.parcel.internal.buffer.RemoteTarget;
import io.jbinder.platform.internal.jvm.Headroom;
import io.jbinder.platform.internal.os.Descriptors;
import io.jbinder.platform.internal.os.Linux;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Binders and descriptors: an entry in the object table, and 24 bytes that stand for it.
 *
 * <pre>
 * 0: int32 type   4: int32 flags   8: int64 value   16: int64 cookie   24: int32 stability, for binders only
 * </pre>
 *
 * The bytes are there for Android's layout alone. A reader trusts the table, so no bytes can forge an object.
 */
public final class ObjectCodec {
    private static final int TYPE_LOCAL = 0x73622a85;
    private static final int TYPE_PROXY = 0x73682a85;
    private static final int TYPE_DESCRIPTOR = 0x66642a85;
    private static final int LOWEST_PRIORITY = 0x13;
    private static final int ACCEPTS_DESCRIPTORS = 0x100;
    private static final int STABILITY_SYSTEM = 12;
    private static final int OWNED = 1;
    private static final int BINDER_SIZE = ParcelObject.FLAT_SIZE + Integer.BYTES;

    private ObjectCodec() {}

    public static void writeBinder(ParcelBuffer out, @Nullable IBinder binder) {
        prepare(out, BINDER_SIZE);
        if (binder == null) {
            writeFlat(out, TYPE_LOCAL, LOWEST_PRIORITY, 0, 0);
        } else if (binder instanceof RemoteTarget proxy) {
            long handle = Integer.toUnsignedLong(proxy.handle());
            BinderObject carried = proxy.carry();
            out.addObject(writeFlat(out, TYPE_PROXY, LOWEST_PRIORITY, handle, 0), carried);
        } else {
            long key = System.identityHashCode(binder) | (1L << 32);
            out.addObject(
                    writeFlat(out, TYPE_LOCAL, LOWEST_PRIORITY | ACCEPTS_DESCRIPTORS, key, key),
                    new BinderObject.Local(binder));
        }
        out.writeInt(binder == null ? 0 : STABILITY_SYSTEM);
    }

    public static @Nullable IBinder readBinder(ParcelBuffer in) {
        ParcelObject object = in.readObject(BINDER_SIZE);
        if (object == null) {
            return null;
        }
        if (!(object instanceof BinderObject entry)) {
            throw in.malformed("Expected a binder, but found a file descriptor");
        }
        try {
            return entry.binder();
        } finally {
            Reference.reachabilityFence(in);
        }
    }

    public static void writeDescriptor(ParcelBuffer out, @Nullable FileDescriptor descriptor) {
        Objects.requireNonNull(descriptor, "A parcel cannot hold a null FileDescriptor");
        checkAllowsDescriptors(out);
        Headroom.checkToBegin();
        prepare(out, ParcelObject.FLAT_SIZE);
        try {
            DescriptorObject copy = DescriptorObject.adopt(Descriptors.duplicate(descriptor));
            out.addObject(writeFlat(out, TYPE_DESCRIPTOR, 0, copy.fd(), OWNED), copy);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write a file descriptor: " + e.getMessage(), e);
        }
    }

    /** Returns a duplicate that the caller owns, or -1 if the table has no entry here. */
    public static int readDescriptor(ParcelBuffer in) {
        ParcelObject object = in.readObject(ParcelObject.FLAT_SIZE);
        if (object == null) {
            return -1;
        }
        if (!(object instanceof DescriptorObject entry)) {
            throw in.malformed("Expected a file descriptor, but found a binder");
        }
        try {
            return Linux.duplicate(entry.fd());
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read a file descriptor: " + e.getMessage(), e);
        } finally {
            Reference.reachabilityFence(in);
        }
    }

    public static FileDescriptor @Nullable [] createDescriptorArray(Parcel parcel) {
        int start = parcel.dataPosition();
        int count = ParcelBuffer.of(parcel).readCount(ParcelObject.FLAT_SIZE);
        if (count < 0) {
            return null;
        }
        parcel.setDataPosition(start);
        FileDescriptor[] array = new FileDescriptor[count];
        readDescriptorArray(parcel, array);
        return array;
    }

    /** No cleaner watches a raw descriptor, so a read that fails halfway closes those that it made. */
    public static void readDescriptorArray(Parcel parcel, FileDescriptor[] array) {
        Arrays.fill(array, null);
        try {
            SequenceCodec.readArray(parcel, array, Parcel::readRawFileDescriptor);
        } catch (RuntimeException e) {
            Arrays.stream(array).filter(Objects::nonNull).forEach(Descriptors::close);
            throw e;
        }
    }

    /** The body of a ParcelFileDescriptor: whether a status channel follows the descriptor, which it never does. */
    public static void writeParcelableDescriptor(ParcelBuffer out, FileDescriptor descriptor) {
        out.writeInt(0);
        writeDescriptor(out, descriptor);
    }

    /** Returns a duplicate that the caller owns. Skips the status channel of Android's reliable pipes. */
    public static int readParcelableDescriptor(ParcelBuffer in) {
        int skipped = in.readInt() == 0 ? 0 : ParcelObject.FLAT_SIZE;
        int fd = in.available() < ParcelObject.FLAT_SIZE + skipped ? -1 : readDescriptor(in);
        if (fd < 0) {
            throw in.malformed("A ParcelFileDescriptor lacks its descriptor");
        }
        in.position(in.position() + skipped);
        return fd;
    }

    static void checkAllowsDescriptors(ParcelBuffer out) {
        if (!out.allowsDescriptors()) {
            throw new IllegalStateException("This parcel does not allow file descriptors");
        }
    }

    /** Does all that can fail before there is a hold to lose. */
    private static void prepare(ParcelBuffer out, int length) {
        out.ensureWritable((long) out.position() + length);
    }

    private static int writeFlat(ParcelBuffer out, int type, int flags, long value, long cookie) {
        int offset = out.position();
        out.writeInt(type);
        out.writeInt(flags);
        out.writeLong(value);
        out.writeLong(cookie);
        return offset;
    }
}

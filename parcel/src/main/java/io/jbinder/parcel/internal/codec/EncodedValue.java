package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A value of a received bundle that may name classes. It stays in its bytes until it is asked for, so no class is
 * loaded on the sender's word alone, and a process that lacks the class can pass the value on.
 *
 * <p>It lives on the heap and needs no recycling. Shallow copies of a bundle share it, so it is thread-safe.
 */
public final class EncodedValue {
    /** A binder or a {@link ParcelFileDescriptor}, and where it lies in the bytes. */
    private record Held(int offset, Object object) {}

    private final int tag;

    /** How deep it lay in its parcel. Decoding goes on from there, or each level could hide another 256. */
    private final int depth;

    private final boolean sensitive;
    private byte @Nullable [] bytes;
    private List<Held> objects;
    private @Nullable Object decoded;

    private EncodedValue(int tag, int depth, boolean sensitive, byte[] bytes, List<Held> objects) {
        this.tag = tag;
        this.depth = depth;
        this.sensitive = sensitive;
        this.bytes = bytes;
        this.objects = objects;
    }

    /** Takes the length and the value that follow a tag. */
    static EncodedValue capture(Parcel parcel, int tag) {
        ParcelBuffer in = ParcelBuffer.of(parcel);
        int length = in.readLength();
        int start = in.position();
        int end = start + length;
        if (length % Integer.BYTES != 0) {
            throw in.malformed("A value's length of " + length + " is not a multiple of 4");
        }
        byte[] bytes = new byte[length];
        in.get(start, bytes, 0, length);
        List<Held> objects = new ArrayList<>();
        for (int i = in.firstObjectFrom(start); i < in.objectCount() && in.objectOffset(i) < end; i++) {
            int offset = in.objectOffset(i);
            boolean overlaps = offset < in.position();
            in.position(offset);
            Object object =
                    in.object(i) instanceof BinderObject ? parcel.readStrongBinder() : parcel.readFileDescriptor();
            if (object == null || overlaps || in.position() > end) {
                throw in.malformed("A binder or descriptor does not lie within its value");
            }
            objects.add(new Held(offset - start, object));
        }
        in.position(end);
        return new EncodedValue(tag, in.depth(), in.isSensitive(), bytes, List.copyOf(objects));
    }

    /**
     * Decodes the value once. If it is not of the type, or an item of a list is not, it stays encoded, and the result
     * is null.
     */
    public synchronized @Nullable Object decode(@Nullable ClassLoader loader, Class<?> type, Class<?> itemType) {
        if (bytes == null || (tag == Tag.PARCELABLE && !canBeParcelable(type))) {
            return decoded;
        }
        try (Parcel scratch = Parcel.obtain()) {
            if (sensitive) {
                scratch.markSensitive();
            }
            writeTo(scratch);
            scratch.setDataPosition(0);
            decoded = readAtDepth(scratch, loader, type, itemType);
        } catch (BadParcelableException e) {
            if (e.getCause() instanceof ClassCastException) {
                return null;
            }
            throw e;
        }
        letGo();
        return decoded;
    }

    /** The value if it has been decoded, or else this. */
    public synchronized @Nullable Object current() {
        return bytes == null ? decoded : this;
    }

    /** As {@link #current()}, with a copy in place of this. */
    public synchronized @Nullable Object fork() {
        if (bytes == null) {
            return decoded;
        }
        List<Held> copies = new ArrayList<>();
        try {
            for (Held held : objects) {
                copies.add(held.object instanceof ParcelFileDescriptor file ? new Held(held.offset, file.dup()) : held);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot copy a file descriptor: " + e.getMessage(), e);
        }
        return new EncodedValue(tag, depth, sensitive, bytes, copies);
    }

    public synchronized boolean holdsDescriptor() {
        return objects.stream().anyMatch(held -> held.object instanceof ParcelFileDescriptor);
    }

    /** Writes the tag and the value. */
    synchronized void writeTo(Parcel parcel) {
        if (bytes == null) {
            parcel.writeValue(decoded);
            return;
        }
        ParcelBuffer out = ParcelBuffer.of(parcel);
        out.writeInt(tag);
        out.writeArray(bytes.length, bytes, 0, bytes.length);
        int end = out.position();
        for (Held held : objects) {
            out.position(end - bytes.length + held.offset);
            if (held.object instanceof ParcelFileDescriptor file) {
                parcel.writeFileDescriptor(file.getFileDescriptor());
            } else {
                parcel.writeStrongBinder((IBinder) held.object);
            }
        }
        out.position(end);
    }

    @Override
    public String toString() {
        return "(not yet decoded)";
    }

    private @Nullable Object readAtDepth(
            Parcel scratch, @Nullable ClassLoader loader, Class<?> type, Class<?> itemType) {
        ParcelBuffer in = ParcelBuffer.of(scratch);
        in.addDepth(depth);
        try {
            return ValueReader.readAfterTag(scratch, in.readInt(), loader, type, itemType);
        } finally {
            in.addDepth(-depth);
        }
    }

    /** The decoded value has descriptors of its own. */
    private void letGo() {
        List<Held> held = objects;
        bytes = null;
        objects = List.of();
        try {
            for (Held each : held) {
                if (each.object instanceof ParcelFileDescriptor file) {
                    file.close();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Asking for a string, a number, a list or an array is no reason to look for a class. */
    private static boolean canBeParcelable(Class<?> type) {
        return !type.isArray() && (type.getClassLoader() != null || type.isInterface() || type == Object.class);
    }
}

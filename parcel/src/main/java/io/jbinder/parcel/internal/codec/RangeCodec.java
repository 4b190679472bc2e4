package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import java.util.ArrayList;
import java.util.List;

/** A parcel's contents as a whole or by the range, whatever they mean. */
public final class RangeCodec {
    private RangeCodec() {}

    public static byte[] marshall(ParcelBuffer in) {
        int length = Math.max(in.position(), in.size());
        if (in.objectCount() > 0) {
            throw new IllegalStateException("A parcel that holds binders or file descriptors cannot be marshalled");
        }
        ParcelBuffer.checkSize(length);
        byte[] bytes = new byte[length];
        in.get(0, bytes, 0, in.size());
        return bytes;
    }

    public static void unmarshall(ParcelBuffer out, byte[] bytes, int offset, int length) {
        out.checkLive();
        ByteArrayCodec.checkRange(bytes, offset, length);
        ParcelBuffer.checkSize(length);
        out.clear();
        out.put(out.claim(length), bytes, offset, length);
    }

    /** Copies a range to the position, with the objects that lie wholly inside it. */
    public static void append(ParcelBuffer out, ParcelBuffer source, int offset, int length) {
        if (hasDescriptors(source, offset, length)) {
            ObjectCodec.checkAllowsDescriptors(out);
        }
        // The holds come first: when a parcel is appended to itself, the copy may overwrite the originals.
        List<Entry> entries = source.objectCount() == 0 ? List.of() : new ArrayList<>();
        int start;
        try {
            for (int i = 0; i < source.objectCount(); i++) {
                if (liesInside(source, i, offset, length)) {
                    entries.add(new Entry(
                            source.objectOffset(i) - offset, source.object(i).duplicate()));
                }
            }
            start = out.append(source, offset, length);
        } catch (RuntimeException | Error e) {
            entries.forEach(entry -> entry.object().close());
            throw e;
        }
        for (int i = 0; i < entries.size(); i++) {
            out.addObject(start + entries.get(i).offset(), entries.get(i).object());
        }
    }

    public static boolean hasDescriptors(ParcelBuffer in, int offset, int length) {
        in.checkLive();
        if ((offset | length) < 0 || length > in.size() - offset) {
            throw new IllegalArgumentException(
                    length + " bytes from " + offset + " do not lie in a parcel of " + in.size());
        }
        for (int i = 0; i < in.objectCount(); i++) {
            if (!(in.object(i) instanceof BinderObject) && liesInside(in, i, offset, length)) {
                return true;
            }
        }
        return false;
    }

    public static void enforceEnd(ParcelBuffer in) {
        int unread = in.size() - in.position();
        if (unread != 0) {
            throw in.malformed(
                    unread > 0 ? unread + " bytes were left unread" : "The parcel ends within its last value");
        }
    }

    private static boolean liesInside(ParcelBuffer in, int index, int offset, int length) {
        int relative = in.objectOffset(index) - offset;
        return relative >= 0 && relative <= length - ParcelObject.FLAT_SIZE;
    }

    private record Entry(int offset, ParcelObject object) {}
}

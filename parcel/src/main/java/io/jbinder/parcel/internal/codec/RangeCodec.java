package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelObject;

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
        if (source.objectCount() == 0) {
            out.append(source, offset, length);
            return;
        }
        // The holds come first: when a parcel is appended to itself, the copy may overwrite the originals.
        ParcelObject[] held = new ParcelObject[source.objectCount()];
        int[] offsets = new int[held.length];
        int count = 0;
        int moved = 0;
        try {
            for (int i = 0; i < held.length; i++) {
                if (liesInside(source, i, offset, length)) {
                    offsets[count] = source.objectOffset(i) - offset;
                    held[count] = source.object(i).duplicate();
                    count++;
                }
            }
            int start = out.append(source, offset, length);
            while (moved < count) {
                int next = moved++;
                out.addObject(start + offsets[next], held[next]);
            }
        } finally {
            while (moved < count) {
                held[moved++].close();
            }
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
}

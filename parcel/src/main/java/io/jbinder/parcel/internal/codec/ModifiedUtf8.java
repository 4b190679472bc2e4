package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import org.jspecify.annotations.Nullable;

/**
 * UTF-8 with U+0000 in two bytes, and a lone surrogate in three.
 *
 * <p>A surrogate pair is written as four bytes, and also read as the six that a JVM's native interface makes of it.
 */
final class ModifiedUtf8 {
    private ModifiedUtf8() {}

    /** The encoded text, then a zero byte. */
    static byte[] encodeTerminated(String text) {
        long length = 1;
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            length += width(text.codePointAt(i));
        }
        if (length > ParcelBuffer.MAX_SIZE) {
            throw new IllegalArgumentException("A string of " + length + " bytes is more than a parcel holds");
        }
        byte[] bytes = new byte[(int) length];
        int at = 0;
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            int codePoint = text.codePointAt(i);
            int width = width(codePoint);
            int shift = 6 * (width - 1);
            int lead = width == 1 ? 0 : 0xff00 >> width;
            bytes[at++] = (byte) (lead | (codePoint >> shift));
            for (shift -= 6; shift >= 0; shift -= 6) {
                bytes[at++] = (byte) (0x80 | ((codePoint >> shift) & 0x3f));
            }
        }
        return bytes;
    }

    /** Returns null if the bytes are malformed. */
    static @Nullable String decode(byte[] bytes, int count) {
        StringBuilder text = new StringBuilder(count);
        int at = 0;
        while (at < count) {
            int lead = bytes[at++];
            if (lead >= 0) {
                text.append((char) lead);
                continue;
            }
            int width = Integer.numberOfLeadingZeros(~lead << 24);
            if (width < 2 || width > 4 || width - 1 > count - at) {
                return null;
            }
            int codePoint = lead & (0x7f >> width);
            for (int i = 1; i < width; i++) {
                int next = bytes[at++];
                if ((next & 0xc0) != 0x80) {
                    return null;
                }
                codePoint = (codePoint << 6) | (next & 0x3f);
            }
            if (codePoint > Character.MAX_CODE_POINT || width(codePoint) != width) {
                return null;
            }
            text.appendCodePoint(codePoint);
        }
        return text.toString();
    }

    private static int width(int codePoint) {
        if (codePoint < 0x800) {
            return codePoint > 0 && codePoint < 0x80 ? 1 : 2;
        }
        return codePoint < 0x10000 ? 3 : 4;
    }
}

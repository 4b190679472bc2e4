package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import org.jspecify.annotations.Nullable;

/** Text: a count, UTF-16 units or UTF-8 bytes, a terminator and padding. Every Java string survives both forms. */
public final class StringCodec {
    private static final int PLAIN_TEXT = 1;

    private StringCodec() {}

    public static void write16(ParcelBuffer out, @Nullable String text) {
        if (text == null) {
            out.writeInt(-1);
        } else {
            out.writeChars(text);
        }
    }

    public static @Nullable String read16(ParcelBuffer in) {
        int count = in.readCount(Character.BYTES);
        if (count < 0) {
            return null;
        }
        char[] units = new char[count + 1];
        in.readArray(units, 0, (long) Character.BYTES * units.length);
        checkTerminator(in, units[count]);
        return new String(units, 0, count);
    }

    public static void write8(ParcelBuffer out, @Nullable String text) {
        if (text == null) {
            out.writeInt(-1);
        } else {
            byte[] bytes = ModifiedUtf8.encodeTerminated(text);
            out.writeArray(bytes.length - 1, bytes, 0, bytes.length);
        }
    }

    public static @Nullable String read8(ParcelBuffer in) {
        int count = in.readCount(Byte.BYTES);
        if (count < 0) {
            return null;
        }
        byte[] bytes = new byte[count + 1];
        in.readArray(bytes, 0, bytes.length);
        checkTerminator(in, bytes[count]);
        String text = ModifiedUtf8.decode(bytes, count);
        if (text == null) {
            throw in.malformed("A string is not UTF-8");
        }
        return text;
    }

    public static void writeCharSequence(ParcelBuffer out, @Nullable CharSequence text) {
        out.writeInt(PLAIN_TEXT);
        write8(out, text == null ? null : text.toString());
    }

    public static @Nullable CharSequence readCharSequence(ParcelBuffer in) {
        if (in.readInt() != PLAIN_TEXT) {
            throw in.malformed("Styled text is not supported");
        }
        return read8(in);
    }

    private static void checkTerminator(ParcelBuffer in, int last) {
        if (last != 0) {
            throw in.malformed("A string has no terminator");
        }
    }
}

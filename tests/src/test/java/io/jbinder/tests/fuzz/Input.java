package io.jbinder.tests.fuzz;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** A fuzzer's bytes, read as small numbers. Past their end they are zeros. */
public final class Input {
    private final byte[] bytes;
    private int position;

    public Input(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Joins parts into an input: an int or an enum constant is one byte, and an array is its length and its bytes. */
    public static byte[] of(Object... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (Object part : parts) {
            if (part instanceof byte[] chunk) {
                out.write(chunk.length);
                out.writeBytes(chunk);
            } else {
                out.write(part instanceof Enum<?> constant ? constant.ordinal() : (Integer) part);
            }
        }
        return out.toByteArray();
    }

    public boolean hasMore() {
        return position < bytes.length;
    }

    public int next() {
        return hasMore() ? Byte.toUnsignedInt(bytes[position++]) : 0;
    }

    public <T> T oneOf(T[] choices) {
        return choices[next() % choices.length];
    }

    public byte[] chunk() {
        return take(next());
    }

    public byte[] rest() {
        return take(bytes.length);
    }

    private byte[] take(int count) {
        int from = position;
        position = Math.min(bytes.length, from + count);
        return Arrays.copyOfRange(bytes, from, position);
    }
}

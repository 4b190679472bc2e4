package io.jbinder.platform.internal.os;

import io.jbinder.platform.internal.memory.Memory;
import java.nio.charset.StandardCharsets;

/** Zeroed memory for the arguments of one native call. */
final class Scratch implements AutoCloseable {
    private final long address;
    private final int size;

    Scratch(int size) {
        Memory.check();
        this.size = size;
        this.address = Memory.allocate(size);
        Memory.fill(address, size, (byte) 0);
    }

    /** The text as C has it. */
    static Scratch ofText(String text) {
        return ofText(0, text);
    }

    /** The same, after this many bytes. */
    static Scratch ofText(int offset, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        Scratch scratch = new Scratch(offset + bytes.length + 1);
        Memory.copyFromArray(bytes, 0, scratch.address + offset, bytes.length);
        return scratch;
    }

    /** The text at an address, up to its terminator or the limit. */
    static String textAt(long start, int limit) {
        int length = 0;
        while (length < limit && Memory.getByte(start + length) != 0) {
            length++;
        }
        byte[] bytes = new byte[length];
        Memory.copyToArray(start, bytes, 0, length);
        return new String(bytes, StandardCharsets.UTF_8);
    }

    long address() {
        return address;
    }

    int size() {
        return size;
    }

    int intAt(int index) {
        return Memory.getInt(address + (long) index * Integer.BYTES);
    }

    @Override
    public void close() {
        Memory.free(address);
    }
}

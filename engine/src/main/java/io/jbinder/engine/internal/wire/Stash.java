package io.jbinder.engine.internal.wire;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.arena.Block;
import io.jbinder.platform.internal.memory.Memory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;

/** A copy on the heap of bytes from the ring, for as long as their message waits. It is used again and again. */
public final class Stash {
    private static final byte[] EMPTY = {};

    private byte[] bytes = EMPTY;

    public void fill(long address, int length) {
        if (bytes.length < length) {
            bytes = new byte[Integer.highestOneBit(2 * length - 1)];
        }
        Memory.copyToArray(address, bytes, 0, length);
    }

    public long wordAt(int index) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(index);
    }

    public void copyTo(ParcelBuffer parcel, int length) {
        parcel.receiveCopy(bytes, length);
    }

    /** Copies a range to the start of the block. */
    public void copyTo(Block block, int from, int to) {
        Objects.checkFromToIndex(from, to, bytes.length);
        Objects.checkIndex(to - from, block.size() + 1);
        Memory.copyFromArray(bytes, from, block.address(), to - from);
    }
}

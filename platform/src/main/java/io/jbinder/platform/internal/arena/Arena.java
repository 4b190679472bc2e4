package io.jbinder.platform.internal.arena;

import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.vendor.Chronicle;
import io.jbinder.platform.internal.vendor.ChronicleRegion;
import org.jspecify.annotations.Nullable;

/**
 * The memory in which payloads and object tables lie: a Chronicle Bytes region once Chronicle has started, and until
 * then, or where it cannot, the same bytes through the JDK. It checks no range.
 */
public final class Arena {
    private final long address;
    private final long size;
    private volatile @Nullable ChronicleRegion region;

    public Arena(long address, long size) {
        this.address = address;
        this.size = size;
    }

    public void copyIn(long offset, long from, int length) {
        ChronicleRegion bytes = region();
        if (bytes != null) {
            bytes.copyIn(offset, from, length);
        } else {
            Memory.copy(from, address + offset, length);
        }
    }

    public void writeWords(long offset, long[] words) {
        ChronicleRegion bytes = region();
        if (bytes == null) {
            Memory.copyFromArray(words, 0, address + offset, (long) words.length * Long.BYTES);
            return;
        }
        for (int i = 0; i < words.length; i++) {
            bytes.writeLong(offset + (long) i * Long.BYTES, words[i]);
        }
    }

    public long[] readWords(long offset, int count) {
        ChronicleRegion bytes = region();
        long[] words = new long[count];
        if (bytes == null) {
            Memory.copyToArray(address + offset, words, 0, (long) count * Long.BYTES);
            return words;
        }
        for (int i = 0; i < count; i++) {
            words[i] = bytes.readLong(offset + (long) i * Long.BYTES);
        }
        return words;
    }

    public void zero(long offset, int length) {
        ChronicleRegion bytes = region();
        if (bytes != null) {
            bytes.zero(offset, length);
        } else {
            Memory.fill(address + offset, length, (byte) 0);
        }
    }

    /** Threads that race here make equal regions. */
    private @Nullable ChronicleRegion region() {
        ChronicleRegion made = region;
        if (made == null && Chronicle.isStarted()) {
            made = new ChronicleRegion(address, size);
            region = made;
        }
        return made;
    }
}

package io.jbinder.platform.internal.arena;

import io.jbinder.platform.internal.jvm.Cleanups;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Memory outside the heap that has one owner. A byte buffer that was cut from it may outlive {@link #free()}, so the
 * memory then stays until every such buffer has been collected.
 */
public final class Block {
    /** A byte buffer holds less than 2 GiB. A range of up to 1 GiB lies within the window in which it starts. */
    private static final long WINDOW_STEP = 1L << 30;

    private final long address;
    private final long size;

    /** Null if the collector frees the memory, which is then that of the one window. */
    private final @Nullable Runnable release;

    private final Map<Long, ByteBuffer> windows = new HashMap<>(0);

    private Block(long address, long size, @Nullable Runnable release) {
        this.address = address;
        this.size = size;
        this.release = release;
    }

    /** The contents are undefined, and pages exist only once they are touched. */
    public static Block allocate(long size) {
        long address = Memory.allocate(size);
        return new Block(address, size, () -> Memory.free(address));
    }

    /** Memory that the JDK frees once the block is unreachable, even if the library's classes are gone by then. */
    public static Block collected(int size) {
        ByteBuffer memory = ByteBuffer.allocateDirect(size);
        Block block = new Block(Memory.addressOf(memory), size, null);
        block.windows.put(0L, memory);
        return block;
    }

    public static Block copyOf(long source, int size) {
        Block block = allocate(Math.max(1, size));
        block.copyFrom(source, size);
        return block;
    }

    public static Block map(int fd, long size, boolean writable) throws IOException {
        long address = Linux.map(fd, size, writable);
        return new Block(address, size, () -> Linux.unmap(address, size));
    }

    public long address() {
        return address;
    }

    public long size() {
        return size;
    }

    /** Copies to the block's start. */
    public void copyFrom(long source, int length) {
        Memory.copy(source, address, Objects.checkIndex(length, size + 1));
    }

    public void wipe() {
        Memory.fill(address, size, (byte) 0);
    }

    public boolean isCollected() {
        return release == null;
    }

    /** A direct buffer over up to 1 GiB of a block that has not been freed. */
    public synchronized ByteBuffer buffer(long start, int length) {
        long offset = Objects.checkFromIndexSize(start - address, length, size);
        long first = isCollected() ? 0 : offset & -WINDOW_STEP;
        ByteBuffer window = windows.get(first);
        if (window == null) {
            window = Memory.wrap(address + first, (int) Math.min(size - first, Integer.MAX_VALUE));
            windows.put(first, window);
        }
        return window.slice((int) (offset - first), length);
    }

    /** Call once. */
    public synchronized void free() {
        Runnable action = release;
        if (action == null) {
            return;
        }
        if (windows.isEmpty()) {
            action.run();
            return;
        }
        AtomicInteger left = new AtomicInteger(windows.size());
        for (ByteBuffer window : windows.values()) {
            Cleanups.SHARED.register(window, () -> {
                if (left.decrementAndGet() == 0) {
                    action.run();
                }
            });
        }
        windows.clear();
    }
}

package io.jbinder.platform.internal.arena;

import io.jbinder.platform.internal.jvm.Cleanups;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import java.lang.ref.WeakReference;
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
    private static final long WINDOW_STEP = 1L << 29;

    private static final long MAX_WINDOW = 3 * WINDOW_STEP;

    /** Not the shared ones, which run when the library is unloaded: a byte buffer can outlive that. */
    private static final Cleanups AFTER_BUFFERS = new Cleanups();

    private final long address;
    private final long size;

    private final Runnable release;

    /** Each buffer that was cut from a window keeps it reachable. */
    private final Map<Long, WeakReference<ByteBuffer>> windows = new HashMap<>(0);

    /** The memory itself, if the collector frees it. */
    private @Nullable ByteBuffer collected;

    private Block(long address, long size, Runnable release) {
        this.address = address;
        this.size = size;
        this.release = release;
    }

    /** The contents are undefined, and pages exist only once they are touched. */
    public static Block allocate(long size) {
        long address = Memory.allocate(size);
        try {
            return new Block(address, size, () -> Memory.free(address));
        } catch (Throwable e) {
            Memory.free(address);
            throw e;
        }
    }

    /** The same, to be freed when the owner is collected, and not before. */
    public static Block ownedBy(Object owner, long size) {
        Block block = allocate(size);
        Cleanups.SHARED.register(owner, block::free);
        return block;
    }

    /** A direct buffer's memory. It counts toward the JVM's limit on those, which makes the JVM collect in time. */
    public static Block collected(int size) {
        ByteBuffer memory = ByteBuffer.allocateDirect(size);
        Block block = new Block(Memory.addressOf(memory), size, () -> {});
        block.collected = memory;
        return block;
    }

    public static Block copyOf(long source, int size) {
        Block block = allocate(Math.max(1, size));
        block.copyFrom(source, size);
        return block;
    }

    public static Block map(int fd, long size, boolean writable) throws IOException {
        long address = Linux.map(fd, size, writable);
        try {
            return new Block(address, size, () -> Linux.unmap(address, size));
        } catch (Throwable e) {
            Linux.unmap(address, size);
            throw e;
        }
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
        return collected != null;
    }

    /** A direct buffer over up to 1 GiB of a block that has not been freed. */
    public synchronized ByteBuffer buffer(long start, int length) {
        long offset = Objects.checkFromIndexSize(start - address, length, size);
        if (collected != null) {
            return collected.slice((int) offset, length);
        }
        long first = offset & -WINDOW_STEP;
        WeakReference<ByteBuffer> known = windows.get(first);
        ByteBuffer window = known == null ? null : known.get();
        if (window == null) {
            window = Memory.wrap(address + first, (int) Math.min(size - first, MAX_WINDOW));
            windows.put(first, new WeakReference<>(window));
        }
        return window.slice((int) (offset - first), length);
    }

    /** Call once. */
    public synchronized void free() {
        if (windows.isEmpty()) {
            release.run();
            return;
        }
        AtomicInteger left = new AtomicInteger(windows.size());
        Runnable onWindowGone = () -> {
            if (left.decrementAndGet() == 0) {
                release.run();
            }
        };
        for (WeakReference<ByteBuffer> known : windows.values()) {
            ByteBuffer window = known.get();
            if (window == null) {
                onWindowGone.run();
            } else {
                AFTER_BUFFERS.register(window, onWindowGone);
            }
        }
    }
}

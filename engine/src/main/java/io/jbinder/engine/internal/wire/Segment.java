package io.jbinder.engine.internal.wire;

import io.jbinder.platform.internal.arena.Arena;
import io.jbinder.platform.internal.arena.Block;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** One process's view of the memory of {@link SegmentLayout}. */
public final class Segment {
    /** What {@link #takeBack} does well in one go: a processor has about 64 stores in flight. */
    public static final int TAKE_BACK_BYTES = 64 * Memory.CACHE_LINE;

    private static final int PAGE = 4096;

    private final Block block;
    private final long address;
    private final int regionSize;
    private final Arena arena;
    private final Runnable release;

    public Segment(Block block, long address, int regionSize, Runnable release) {
        this.block = block;
        this.address = address;
        this.regionSize = regionSize;
        this.arena = new Arena(address, SegmentLayout.segmentSize(regionSize));
        this.release = release;
    }

    /** Memory of this JVM: the writer's view, then the reader's. It is freed when both are released. */
    public static List<Segment> allocate(int regionSize) {
        Block block = Block.allocate(SegmentLayout.segmentSize(regionSize) + PAGE);
        AtomicInteger views = new AtomicInteger(2);
        Runnable release = () -> {
            if (views.decrementAndGet() == 0) {
                block.free();
            }
        };
        long address = Memory.align(block.address(), PAGE);
        Segment writer = new Segment(block, address, regionSize, release);
        Memory.fill(address, SegmentLayout.NAMES, (byte) 0);
        return List.of(writer, new Segment(block, address, regionSize, release));
    }

    /** Maps a new, empty memory file, and seals it so that no other mapping can write to it or resize it. */
    public static Segment mapAndSeal(int fd, int regionSize) throws IOException {
        Segment segment = map(fd, regionSize, true);
        try {
            Linux.addSeals(fd, Linux.SEAL_SHRINK | Linux.SEAL_GROW | Linux.SEAL_FUTURE_WRITE | Linux.SEAL_SEAL);
        } catch (Throwable e) {
            segment.release();
            throw e;
        }
        return segment;
    }

    /**
     * Maps a peer's memory file for reading.
     *
     * @throws ProtocolException if the peer could make a read of it fault
     */
    public static Segment mapReadOnly(int fd, int regionSize) throws IOException {
        if (Linux.sealedSize(fd) != SegmentLayout.segmentSize(regionSize)) {
            throw new ProtocolException("memory that is not sealed at the agreed size");
        }
        return map(fd, regionSize, false);
    }

    /** This view, with one more thing to do when it is released. */
    public Segment andOnRelease(Runnable action) {
        return new Segment(block, address, regionSize, () -> {
            release();
            action.run();
        });
    }

    public Block block() {
        return block;
    }

    public long address() {
        return address;
    }

    public int regionSize() {
        return regionSize;
    }

    public void copyIn(long offset, long from, int size) {
        arena.copyIn(offset, from, size);
    }

    public void writeWords(long offset, long[] words) {
        arena.writeWords(offset, words);
    }

    /** The arena does not check this range; {@link Header#read} has. */
    public long[] readWords(long offset, int count) {
        return arena.readWords(offset, count);
    }

    public void zero(long offset, int size) {
        arena.zero(offset, size);
    }

    /**
     * Takes the cache lines of free memory back from the reader's core, by writing a zero into each. Filling them
     * waits for only a few lines at a time, and Java has no prefetch for writing. The range is in whole words.
     */
    public void takeBack(long offset, int size) {
        for (int i = 0; i < size; i += Memory.CACHE_LINE) {
            Memory.putLong(address + offset + i, 0);
        }
    }

    public void release() {
        release.run();
    }

    private static Segment map(int fd, int regionSize, boolean writable) throws IOException {
        Block block = Block.map(fd, SegmentLayout.segmentSize(regionSize), writable);
        try {
            return new Segment(block, block.address(), regionSize, block::free);
        } catch (Throwable e) {
            block.free();
            throw e;
        }
    }
}

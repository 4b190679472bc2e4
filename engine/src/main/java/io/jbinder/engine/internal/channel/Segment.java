package io.jbinder.engine.internal.channel;

import io.jbinder.parcel.internal.os.Linux;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import net.openhft.chronicle.bytes.BytesStore;
import net.openhft.chronicle.bytes.PointerBytesStore;
import org.agrona.BitUtil;
import org.agrona.UnsafeApi;

/** One process's view of the memory of {@link SegmentLayout}. */
public final class Segment {

    /** What {@link #takeBack} does well in one go: a processor has about 64 stores in flight. */
    public static final int TAKE_BACK_BYTES = 64 * BitUtil.CACHE_LINE_LENGTH;

    private final BytesStore<?, ?> bytes;
    private final long address;
    private final int regionSize;
    private final Runnable release;

    private Segment(BytesStore<?, ?> bytes, long address, int regionSize, Runnable release) {
        this.bytes = bytes;
        this.address = address;
        this.regionSize = regionSize;
        this.release = release;
    }

    /** Memory of this JVM: the writer's view, then the reader's. It is freed when both are released. */
    public static List<Segment> allocate(int regionSize) {
        BytesStore<?, ?> bytes =
                BytesStore.lazyNativeBytesStoreWithFixedCapacity(SegmentLayout.segmentSize(regionSize) + 4096);
        AtomicInteger views = new AtomicInteger(2);
        Runnable release = () -> {
            if (views.decrementAndGet() == 0) {
                bytes.releaseLast();
            }
        };
        long address = BitUtil.align(bytes.addressForRead(0), 4096L);
        Segment writer = over(address, regionSize, release);
        writer.zero(0, SegmentLayout.NAMES);
        return List.of(writer, over(address, regionSize, release));
    }

    /** Maps a new, empty memory file, and seals it so that no other mapping can write to it or resize it. */
    public static Segment mapAndSeal(int fd, int regionSize) throws IOException {
        Segment segment = map(fd, regionSize, true);
        try {
            Linux.addSeals(fd, Linux.SEAL_SHRINK | Linux.SEAL_GROW | Linux.SEAL_FUTURE_WRITE | Linux.SEAL_SEAL);
        } catch (IOException e) {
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
        return new Segment(bytes, address, regionSize, () -> {
            release();
            action.run();
        });
    }

    public long address() {
        return address;
    }

    public int regionSize() {
        return regionSize;
    }

    public void copyIn(long offset, long from, int size) {
        bytes.nativeWrite(from, offset, size);
    }

    public void writeWords(long offset, long[] words) {
        for (int i = 0; i < words.length; i++) {
            bytes.writeLong(offset + (long) i * Long.BYTES, words[i]);
        }
    }

    /** Chronicle does not check this range; {@link Header#read} has. */
    public long[] readWords(long offset, int count) {
        long[] words = new long[count];
        Arrays.setAll(words, i -> bytes.readLong(offset + (long) i * Long.BYTES));
        return words;
    }

    public void zero(long offset, int size) {
        bytes.zeroOut(offset, offset + size);
    }

    /**
     * Takes the cache lines of free memory back from the reader's core, by writing a zero into each. Filling them
     * waits for only a few lines at a time, and Java has no prefetch for writing. The range is in whole words.
     */
    public void takeBack(long offset, int size) {
        for (int i = 0; i < size; i += BitUtil.CACHE_LINE_LENGTH) {
            UnsafeApi.putLong(address + offset + i, 0);
        }
    }

    public void release() {
        release.run();
    }

    private static Segment map(int fd, int regionSize, boolean writable) throws IOException {
        long size = SegmentLayout.segmentSize(regionSize);
        long address = Linux.map(fd, size, writable);
        return over(address, regionSize, () -> Linux.unmap(address, size));
    }

    private static Segment over(long address, int regionSize, Runnable release) {
        PointerBytesStore bytes = BytesStore.nativePointer();
        bytes.set(address, SegmentLayout.segmentSize(regionSize));
        return new Segment(bytes, address, regionSize, release);
    }
}

package io.jbinder.parcel.internal.buffer;

import io.jbinder.platform.internal.arena.Block;
import io.jbinder.platform.internal.jvm.Cleanups;
import io.jbinder.platform.internal.jvm.Headroom;
import io.jbinder.platform.internal.memory.Memory;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a parcel's bytes lie and how they move: the half of {@link ParcelBuffer} that the engine drives.
 *
 * <p>The bytes are in private memory or in a {@link Lease}. Two limits keep every rare case off the fast paths: an
 * append that ends within {@code writeLimit}, or a read that ends within {@code readLimit}, needs no other check. A
 * limit may always be too low, since the slow paths raise it again.
 *
 * <p>One thread at a time uses a parcel. Every raw access ends in a reachability fence, or its clean-up could free the
 * memory under it.
 */
@SuppressWarnings("ReachabilityFenceUsage") // The checks throw before the access, so no path leaves after it unfenced.
public abstract sealed class ParcelMemory permits ParcelBuffer {
    /** Up to this size a parcel stays in private memory, because it fits a call slot. */
    public static final int INLINE_CAPACITY = 960;

    public static final int MAX_SIZE = 1 << 30;

    /** Room for the few values that tend to follow a large payload. */
    private static final int SLACK = 256;

    /** A limit that not even an empty access passes. */
    private static final int NO_ACCESS = -1;

    private final Holdings holdings = new Holdings();
    private final Runnable cleanup = Cleanups.SHARED.register(this, holdings);
    final ObjectTable objects = holdings.objects;

    long address = holdings.address;
    int size;
    int position;
    int writeLimit = NO_ACCESS;
    int readLimit = NO_ACCESS;
    boolean allowsDescriptors = true;

    private long generation;
    private boolean live;

    /** Whether closing has more to do than to reset the fields: a lease, objects, a wipe, buffers or growth. */
    private boolean burdened;

    /** How far private memory was filled before the contents shrank or left it. */
    private int privateHighWater;

    private @Nullable Placement placement;

    ParcelMemory() {}

    public final void open() {
        if (!live) {
            live = true;
            writeLimit = INLINE_CAPACITY;
            readLimit = 0;
        }
    }

    /** Empties the parcel and refuses all use until {@link #open()}. Closing again does nothing. */
    public final void close() {
        if (burdened) {
            releaseContents();
        }
        reset(NO_ACCESS, NO_ACCESS);
        live = false;
        placement = null;
        allowsDescriptors = true;
        if (burdened) {
            holdings.sensitive = false;
            burdened = false;
            holdings.trim();
            address = holdings.address;
            Reference.reachabilityFence(this);
        }
    }

    /** A parcel that has too little stack to be closed stays whole, for a second try or the collector. */
    public final void checkRoomToClose() {
        if (burdened && (holdings.lease != null || objects.count() > 0)) {
            Headroom.checkToEnd();
        }
    }

    /** Empties an open parcel and invalidates its views. It keeps its placement, and stays sensitive if it was. */
    public final void clear() {
        if (live) {
            if (burdened) {
                releaseContents();
            }
            reset(INLINE_CAPACITY, 0);
        }
    }

    /** Frees the memory of a closed parcel that will never be opened again. */
    final void destroy() {
        cleanup.run();
    }

    public final boolean isLive() {
        return live;
    }

    public final void checkLive() {
        if (!live) {
            throw new IllegalStateException("This parcel was recycled");
        }
    }

    /** Valid until the next write, and only while this object is reachable. */
    public final long address() {
        return address;
    }

    /** The bytes written or received. Private memory is readable up to this size rounded up to 8. */
    public final int size() {
        return size;
    }

    public final int capacity() {
        checkLive();
        Lease lease = holdings.lease;
        return lease == null ? holdings.capacity : lease.capacity();
    }

    /** Changes whenever views become invalid. */
    public final long generation() {
        return generation;
    }

    public final @Nullable Lease lease() {
        return holdings.lease;
    }

    /** Says where to move once the parcel outgrows {@link #INLINE_CAPACITY}. */
    public final void placeIn(@Nullable Placement placement) {
        this.placement = placement;
        writeLimit = Math.min(writeLimit, INLINE_CAPACITY);
    }

    /** The lease's memory was just sent: the next write asks it again whether it is writable. */
    public final void freeze() {
        if (holdings.lease != null) {
            writeLimit = NO_ACCESS;
            holdings.revokeBuffers();
        }
    }

    /** A direct buffer over a range within the size. It is emptied when the contents go, move, shrink or are sent. */
    public final ByteBuffer lendBuffer(int offset, int length, boolean writable) {
        Objects.checkFromIndexSize(offset, length, size);
        if (writable) {
            checkWritable(offset + length);
        }
        Lease lease = holdings.lease;
        Block block = lease != null ? lease.block() : holdings.lendableMemory(size);
        address = lease != null ? address : holdings.address;
        ByteBuffer cut = block.buffer(address + offset, length);
        ByteBuffer buffer = (writable ? cut : cut.asReadOnlyBuffer()).order(ByteOrder.LITTLE_ENDIAN);
        holdings.noteLent(buffer);
        burdened = true;
        Reference.reachabilityFence(this);
        return buffer;
    }

    /** Replaces the contents with a copy of foreign memory, and rewinds. */
    public final void receiveCopy(long source, int length) {
        makeRoomForCopy(length);
        Memory.copy(source, address, length);
        Reference.reachabilityFence(this);
    }

    /** The same, from the start of an array. */
    public final void receiveCopy(byte[] source, int length) {
        Objects.checkFromIndexSize(0, length, source.length);
        makeRoomForCopy(length);
        Memory.copyFromArray(source, 0, address, length);
        Reference.reachabilityFence(this);
    }

    /** Replaces the contents with a copy of two pieces of foreign memory that fit a slot together, and rewinds. */
    public final void receiveCopy(long first, int firstLength, long second, int secondLength) {
        Objects.checkFromIndexSize(firstLength, secondLength, INLINE_CAPACITY);
        makeRoomForCopy(firstLength + secondLength);
        Memory.copy(first, address, firstLength);
        Memory.copy(second, address + firstLength, secondLength);
        Reference.reachabilityFence(this);
    }

    private void makeRoomForCopy(int length) {
        checkLive();
        checkSize(length);
        clear();
        if (length > holdings.capacity) {
            burdened = true;
            holdings.resize(length, 0);
            address = holdings.address;
        }
        size = length;
        readLimit = length;
    }

    /** Replaces the contents with the start of a lease, and rewinds. Owns the lease unless it throws. */
    public final void receive(Lease lease, int length) {
        checkLive();
        checkSize(length);
        Objects.checkFromIndexSize(0, length, lease.capacity());
        clear();
        hold(lease);
        size = length;
        readLimit = length;
        writeLimit = NO_ACCESS;
    }

    public final int objectCount() {
        return objects.count();
    }

    /** The index of the first object that starts at or after the offset; the count if there is none. */
    public final int firstObjectFrom(int offset) {
        return objects.firstFrom(offset);
    }

    public final int objectOffset(int index) {
        return objects.offset(index);
    }

    public final ParcelObject object(int index) {
        return objects.object(index);
    }

    /** Enters an object for bytes that are there already. Owns the object, even if it throws. */
    public final void addObject(int offset, ParcelObject object) {
        if (offset < 0
                || offset > size - ParcelObject.FLAT_SIZE
                || objects.overlaps(offset, offset + ParcelObject.FLAT_SIZE)) {
            object.close();
            checkLive();
            throw new IllegalArgumentException(
                    "No room for an object at " + offset + " in a parcel of " + size + " bytes");
        }
        burdened = true;
        try {
            objects.add(offset, object);
        } catch (OutOfMemoryError e) {
            object.close();
            throw e;
        }
        readLimit = Math.min(readLimit, offset);
        Reference.reachabilityFence(this);
    }

    /** Has private memory zeroed whenever it is cleared or given up, until the parcel is closed. */
    public final void markSensitive() {
        checkLive();
        burdened = true;
        holdings.sensitive = true;
    }

    public final boolean isSensitive() {
        return holdings.sensitive;
    }

    /** Makes the first {@code end} bytes writable, moving the contents if need be. */
    public final void ensureWritable(long end) {
        checkLive();
        checkSize(end);
        if (end <= writeLimit) {
            return;
        }
        int needed = Math.max((int) end, size);
        Lease lease = holdings.lease;
        if (lease != null && needed <= lease.capacity() && lease.isWritable()) {
            writeLimit = Math.min(lease.capacity(), MAX_SIZE);
            return;
        }
        int wanted = (int) Math.min(MAX_SIZE, Math.max(needed + SLACK, needed > size ? 2L * size : 0));
        long before = address;
        Lease placed = needed > INLINE_CAPACITY ? place(needed, wanted) : null;
        if (placed != null) {
            moveOut(placed.address());
            hold(placed);
            writeLimit = Math.min(placed.capacity(), MAX_SIZE);
        } else {
            usePrivateMemory(needed, wanted);
        }
        if (address != before) {
            holdings.revokeBuffers();
        }
        Reference.reachabilityFence(this);
    }

    /** Like {@link #ensureWritable}, but small enough for the JIT to lift out of a loop. */
    public final void checkWritable(int end) {
        if (end > writeLimit) {
            ensureWritable(end);
        }
    }

    /** Cuts the contents shorter, dropping the objects past the new end and invalidating all views. */
    final void truncate(int newSize) {
        noteHighWater();
        holdings.revokeBuffers();
        objects.drop(newSize, size);

        size = newSize;
        readLimit = 0;
        generation++;
        Reference.reachabilityFence(this);
    }

    public static void checkSize(long size) {
        if (size < 0 || size > MAX_SIZE) {
            throw new IllegalArgumentException("A parcel holds 0 to " + MAX_SIZE + " bytes, not " + size);
        }
    }

    private @Nullable Lease place(int needed, int wanted) {
        if (placement == null) {
            return null;
        }
        Lease placed = placement.place(wanted);
        // Small writes that hop from one exact fit to the next would copy the whole parcel each time.
        Lease current = holdings.lease;
        boolean creeping = current != null && needed > current.capacity() && needed - size < size / 4;
        return placed != null || wanted == needed || creeping ? placed : placement.place(needed);
    }

    private void usePrivateMemory(int needed, int wanted) {
        boolean leased = holdings.lease != null;
        if ((leased ? wanted : needed) > holdings.capacity) {
            burdened = true;
            holdings.resize(wanted, leased ? 0 : size);
            privateHighWater = 0;
        }
        if (leased) {
            moveOut(holdings.address);
        }
        address = holdings.address;
        writeLimit = placement != null && needed <= INLINE_CAPACITY ? INLINE_CAPACITY : holdings.capacity;
    }

    private void moveOut(long target) {

        Memory.copy(address, target, size);
        leaveMemory();
    }

    private void hold(Lease lease) {
        burdened = true;
        holdings.lease = lease;
        address = lease.address();
        Reference.reachabilityFence(this);
    }

    private void releaseContents() {
        holdings.revokeBuffers();
        objects.drop(0, Integer.MAX_VALUE);

        leaveMemory();
        address = holdings.address;
        if (holdings.sensitive) {
            Holdings.zero(address, Math.min(privateHighWater, holdings.capacity));
            privateHighWater = 0;
        }
        Reference.reachabilityFence(this);
    }

    private void leaveMemory() {
        Lease lease = holdings.lease;
        if (lease == null) {
            noteHighWater();
            return;
        }
        // The engine zeroes what it sent or received, but never learns what an unsent lease held.
        if (holdings.sensitive && lease.isWritable()) {
            Holdings.zero(address, lease.capacity());
        }
        holdings.releaseLease();
    }

    private void noteHighWater() {
        if (holdings.lease == null) {
            privateHighWater = Math.max(privateHighWater, size);
        }
    }

    private void reset(int newWriteLimit, int newReadLimit) {
        generation++;
        size = 0;
        position = 0;
        writeLimit = newWriteLimit;
        readLimit = newReadLimit;
    }
}

package io.jbinder.parcel.internal.buffer;

import io.jbinder.parcel.Parcel;
import io.jbinder.platform.internal.jvm.PerThread;
import io.jbinder.platform.internal.jvm.VirtualThreads;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Closed parcels, ready for reuse: a small stack for each thread, over one bounded queue.
 *
 * <p>Virtual threads are too many and too short-lived to keep parcels of their own, so they use the queue alone.
 */
public final class ParcelPool {
    private static final int THREAD_CAPACITY = 8;
    private static final int SHARED_CAPACITY = 64;

    private static final PerThread<ParcelPool> LOCAL = new PerThread<>(ParcelPool::new);
    /** Guarded by its monitor. A lock that is written in Java stays held if the stack ends inside it. */
    private static final Deque<Parcel> SHARED = new ArrayDeque<>(SHARED_CAPACITY + 1);

    private final WeakReference<Thread> owner = new WeakReference<>(Thread.currentThread());
    private final @Nullable Parcel[] stack = new Parcel[THREAD_CAPACITY];
    private int count;

    private ParcelPool() {}

    /** Returns a closed parcel. */
    public static Parcel take() {
        ParcelPool local = local();
        Parcel parcel = local == null ? null : local.pop();
        return parcel != null ? parcel : takeShared();
    }

    /** Keeps a closed parcel, or frees it if the pool is full. */
    public static void give(Parcel parcel) {
        ParcelBuffer buffer = ParcelBuffer.of(parcel);
        // Most parcels stay with one thread, which spares them the thread-local.
        ParcelPool local = buffer.home;
        if (local == null || local.owner.get() != Thread.currentThread()) {
            local = local();
            buffer.home = local;
        }
        if (local == null || !local.push(parcel)) {
            buffer.home = null;
            if (!giveShared(parcel)) {
                buffer.destroy();
            }
        }
    }

    private static @Nullable ParcelPool local() {
        return VirtualThreads.includes(Thread.currentThread()) ? null : LOCAL.get();
    }

    private static boolean giveShared(Parcel parcel) {
        synchronized (SHARED) {
            return SHARED.size() < SHARED_CAPACITY && SHARED.offer(parcel);
        }
    }

    private static Parcel takeShared() {
        Parcel parcel;
        synchronized (SHARED) {
            parcel = SHARED.poll();
        }
        return parcel != null ? parcel : ParcelBuffer.newParcel(true);
    }

    private @Nullable Parcel pop() {
        if (count == 0) {
            return null;
        }
        Parcel parcel = stack[--count];
        // A parcel that its user drops must become unreachable, or its lease would never come back.
        stack[count] = null;
        return parcel;
    }

    private boolean push(Parcel parcel) {
        if (count == THREAD_CAPACITY) {
            return false;
        }
        stack[count++] = parcel;
        return true;
    }
}

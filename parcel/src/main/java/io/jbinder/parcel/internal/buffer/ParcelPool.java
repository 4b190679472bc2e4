package io.jbinder.parcel.internal.buffer;

import io.jbinder.parcel.Parcel;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Queue;
import org.agrona.concurrent.ManyToManyConcurrentArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * Closed parcels, ready for reuse: a small stack for each thread, over one bounded queue.
 *
 * <p>Virtual threads are too many and too short-lived to keep parcels of their own, so they use the queue alone.
 */
public final class ParcelPool {
    private static final int THREAD_CAPACITY = 8;
    private static final int SHARED_CAPACITY = 64;

    private static final MethodHandle IS_VIRTUAL = findIsVirtual();
    private static final ThreadLocal<ParcelPool> LOCAL = ThreadLocal.withInitial(ParcelPool::new);
    private static final Queue<Parcel> SHARED = new ManyToManyConcurrentArrayQueue<>(SHARED_CAPACITY);

    private final @Nullable Parcel[] stack = new Parcel[THREAD_CAPACITY];
    private int count;

    private ParcelPool() {}

    /** Returns a closed parcel. */
    public static Parcel take() {
        Parcel parcel = onVirtualThread() ? null : LOCAL.get().pop();
        if (parcel == null) {
            parcel = SHARED.poll();
        }
        return parcel != null ? parcel : ParcelBuffer.newParcel(true);
    }

    /** Keeps a closed parcel, or frees it if the pool is full. */
    public static void give(Parcel parcel) {
        if ((onVirtualThread() || !LOCAL.get().push(parcel)) && !SHARED.offer(parcel)) {
            ParcelBuffer.of(parcel).destroy();
        }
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

    private static boolean onVirtualThread() {
        try {
            return (boolean) IS_VIRTUAL.invokeExact(Thread.currentThread());
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new AssertionError("Thread.isVirtual throws nothing checked", e);
        }
    }

    private static MethodHandle findIsVirtual() {
        try {
            return MethodHandles.publicLookup()
                    .findVirtual(Thread.class, "isVirtual", MethodType.methodType(boolean.class));
        } catch (ReflectiveOperationException e) {
            return MethodHandles.dropArguments(MethodHandles.constant(boolean.class, false), 0, Thread.class);
        }
    }
}

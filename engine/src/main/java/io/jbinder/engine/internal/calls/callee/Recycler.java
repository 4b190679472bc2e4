package io.jbinder.engine.internal.calls.callee;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Arrivals of one class for reuse. The inbox's reader takes them, and any thread gives them back. */
final class Recycler<T extends Arrival> {
    /** More than this many come only of a receiver that is stuck. */
    private static final int FLOOD = 1024;

    private final Supplier<T> maker;
    private final int maxIdle;
    private final AtomicReference<@Nullable Arrival> returned = new AtomicReference<>();

    // For the inbox's reader only.
    private @Nullable Arrival spare;
    private int created;

    /** Those that a quiet channel has left to the collector. A program that makes no garbage gets them back. */
    private @Nullable WeakReference<Arrival> surplus;

    /** A quiet channel keeps up to {@code maxIdle}. */
    Recycler(Supplier<T> maker, int maxIdle) {
        this.maker = maker;
        this.maxIdle = maxIdle;
    }

    @SuppressWarnings("unchecked") // Only giveBack adds any.
    T take() {
        Arrival taken = spare != null ? spare : takeAll();
        if (taken == null) {
            created++;
            return maker.get();
        }
        spare = taken.next;
        taken.next = null;
        return (T) taken;
    }

    /** A stack with many pushers and one who takes all has no ABA problem. */
    void giveBack(T arrival) {
        do {
            arrival.next = returned.get();
        } while (!returned.compareAndSet(arrival.next, arrival));
    }

    boolean isFlooded() {
        return created > FLOOD;
    }

    /** For the inbox's reader, when the channel has gone quiet. */
    void trim() {
        if (created <= maxIdle || (spare == null && returned.get() == null)) {
            return;
        }
        Arrival idle = join(join(spare, returned.getAndSet(null)), surplus == null ? null : surplus.get());
        spare = null;
        surplus = new WeakReference<>(isFlooded() ? null : idle);
    }

    private static @Nullable Arrival join(@Nullable Arrival first, @Nullable Arrival second) {
        if (first == null) {
            return second;
        }
        Arrival last = first;
        while (last.next != null) {
            last = last.next;
        }
        last.next = second;
        return first;
    }

    private @Nullable Arrival takeAll() {
        Arrival all = returned.getAndSet(null);
        WeakReference<Arrival> left = surplus;
        if (all == null && left != null) {
            surplus = null;
            all = left.get();
            created = all == null ? 0 : created;
        }
        return all;
    }
}

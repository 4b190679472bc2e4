package io.jbinder.engine.internal.receive;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Arrivals of one class for reuse. The inbox's reader takes them, and any thread gives them back. */
final class Recycler<T extends Arrival> {
    private final Supplier<T> maker;
    private final int maxIdle;
    private final AtomicReference<@Nullable Arrival> returned = new AtomicReference<>();

    // For the inbox's reader only.
    private @Nullable Arrival spare;
    private int created;

    private volatile boolean trimWanted;

    /** A flood may leave {@code maxIdle} behind. */
    Recycler(Supplier<T> maker, int maxIdle) {
        this.maker = maker;
        this.maxIdle = maxIdle;
    }

    @SuppressWarnings("unchecked") // Only giveBack adds any.
    T take() {
        if (trimWanted) {
            trimWanted = false;
            spare = null;
            created = 0;
        }
        Arrival taken = spare != null ? spare : returned.getAndSet(null);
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
        return created > maxIdle;
    }

    /** Call when the channel has gone quiet. */
    void trim() {
        if (isFlooded()) {
            returned.set(null);
            trimWanted = true;
        }
    }
}

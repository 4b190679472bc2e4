package io.jbinder.engine.internal.calls.thread;

import io.jbinder.platform.internal.vendor.LongMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Which thread of a process waits in which chain, so that a nested call can find it. Every two-way call enters here:
 * by its slot's {@link Seat}, or by one compare-and-set on a cell that the thread keeps coming back to. The low bits
 * of a chain's id name its cell, and the next ones its seat.
 */
public final class Chains {
    public static final int CELLS = 64;

    // How enter went, for leave.
    private static final int ALREADY_IN = 0;

    private static final int IN_CELL = 1;
    private static final int IN_OVERFLOW = 2;

    private static final int SEATS = 256;
    private static final int SEAT_SHIFT = 7;

    /** Each cell has its own cache line. */
    private static final int STRIDE = 8;

    private final AtomicLongArray chains = new AtomicLongArray(CELLS * STRIDE);
    private final @Nullable Mailbox[] waiters = new Mailbox[CELLS];
    private final LongMap<Mailbox> overflow = new LongMap<>();
    private final AtomicReferenceArray<@Nullable Seat> seats = new AtomicReferenceArray<>(SEATS);
    private volatile boolean overflows;

    /** Never 0. */
    public static long newChain(int cell) {
        return (ThreadLocalRandom.current().nextLong() & -CELLS) | CELLS | cell;
    }

    static long newChainAt(int seat) {
        return (newChain(seat & (CELLS - 1)) & ~((SEATS - 1L) << SEAT_SHIFT)) | (long) seat << SEAT_SHIFT;
    }

    public @Nullable Mailbox waiter(long chain) {
        Seat seat = seats.get((int) (chain >>> SEAT_SHIFT) & (SEATS - 1));
        Mailbox seated = seat == null ? null : seat.waiterIn(chain);
        if (seated != null) {
            return seated;
        }
        int cell = cell(chain);
        if (chain != 0 && chains.get(cell * STRIDE) == chain) {
            return waiters[cell];
        }
        if (!overflows) {
            return null;
        }
        synchronized (this) {
            return overflow.get(chain);
        }
    }

    /** Null if all are taken. */
    public @Nullable Seat takeSeat() {
        for (int number = 0; number < SEATS; number++) {
            Seat seat = seats.get(number) == null ? new Seat(number) : null;
            if (seat != null && seats.compareAndSet(number, null, seat)) {
                return seat;
            }
        }
        return null;
    }

    public void giveBack(Seat seat) {
        seats.compareAndSet(seat.number, seat, null);
    }

    /** The call that follows publishes this to whoever reads a nested call. */
    public int enter(long chain, Mailbox waiter) {
        int cell = cell(chain);
        long before = chains.compareAndExchange(cell * STRIDE, 0, chain);
        if (before == 0) {
            if (waiters[cell] != waiter) {
                waiters[cell] = waiter;
            }
            return IN_CELL;
        }
        if (before == chain) {
            return ALREADY_IN;
        }
        synchronized (this) {
            overflows = true;
            return overflow.putIfAbsent(chain, waiter) ? IN_OVERFLOW : ALREADY_IN;
        }
    }

    public void leave(long chain, Mailbox waiter, int entered) {
        if (entered == IN_CELL) {
            // Volatile: pairs with the read in waiter() that Mailbox.post makes after it has set hasMail.
            chains.set(cell(chain) * STRIDE, 0);
        } else if (entered == IN_OVERFLOW) {
            synchronized (this) {
                overflow.remove(chain);
                overflows = !overflow.isEmpty();
            }
        }
        if (waiter.hasMail()) {
            waiter.forwardStrays();
        }
    }

    private static int cell(long chain) {
        return (int) chain & (CELLS - 1);
    }
}

package io.jbinder.engine.internal.call;

import io.jbinder.engine.internal.thread.Mailbox;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Which thread of a process waits in which chain, so that a nested call can find it. Every two-way call enters here,
 * so the usual case is one compare-and-set on a cell that the thread keeps coming back to.
 */
public final class Chains {
    public static final int CELLS = 64;

    /** How {@link #enter} went, for {@link #leave}. */
    static final int ALREADY_IN = 0;

    private static final int IN_CELL = 1;
    private static final int IN_OVERFLOW = 2;

    /** Each cell has its own cache line. */
    private static final int STRIDE = 8;

    private final AtomicLongArray chains = new AtomicLongArray(CELLS * STRIDE);
    private final @Nullable Mailbox[] waiters = new Mailbox[CELLS];
    private final Long2ObjectHashMap<Mailbox> overflow = new Long2ObjectHashMap<>();
    private volatile boolean overflows;

    /** Never 0. */
    public static long newChain(int cell) {
        return (ThreadLocalRandom.current().nextLong() & -CELLS) | CELLS | cell;
    }

    public @Nullable Mailbox waiter(long chain) {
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

    /** The call that follows publishes this to whoever reads a nested call. */
    int enter(long chain, Mailbox waiter) {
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
            return overflow.putIfAbsent(chain, waiter) == null ? IN_OVERFLOW : ALREADY_IN;
        }
    }

    void leave(long chain, Mailbox waiter, int entered) {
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

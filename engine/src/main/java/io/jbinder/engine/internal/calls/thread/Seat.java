package io.jbinder.engine.internal.calls.thread;

import io.jbinder.platform.internal.jvm.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A slot's standing place in its process's {@link Chains}. The chain of the slot's next call is entered here already,
 * which does no harm while nobody knows its id. So beginning that call costs no atomic instruction.
 *
 * <p>The thread that has claimed the slot writes it, and any thread may ask for the waiter.
 */
public final class Seat {
    private static final VarHandle CHAIN = Handles.field(MethodHandles.lookup(), "chain", long.class);

    final int number;
    private volatile long chain;
    private long nextChain;
    private @Nullable Mailbox waiter;

    Seat(int number) {
        this.number = number;
        this.chain = Chains.newChainAt(number);
    }

    /** Returns the chain. The call that follows publishes the waiter to whoever reads a nested call. */
    public long sit(Mailbox mailbox) {
        if (waiter != mailbox) {
            waiter = mailbox;
        }
        return chain;
    }

    /** Call once the chain has been sent, while there is time. */
    public void drawNextChain() {
        nextChain = Chains.newChainAt(number);
    }

    /** Ends the chain if it was sent. The caller must fence, and then look for mail that came meanwhile. */
    public void rise() {
        if (nextChain != 0) {
            // Release, and the caller's fence: pairs with the read in waiterIn that Mailbox.post makes.
            CHAIN.setRelease(this, nextChain);
            nextChain = 0;
        }
    }

    @Nullable
    Mailbox waiterIn(long wanted) {
        return chain == wanted ? waiter : null;
    }
}

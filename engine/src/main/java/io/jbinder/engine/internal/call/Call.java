package io.jbinder.engine.internal.call;

import io.jbinder.engine.internal.object.Ref;
import io.jbinder.engine.internal.receive.Message;
import io.jbinder.engine.internal.send.Buffer;
import io.jbinder.engine.internal.support.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A two-way call that awaits its reply. It belongs to its caller until that gives up, and then to whoever sees the late
 * reply. Until the reply comes it keeps its slot, its buffer and its pin, so that none is reused under the callee.
 */
final class Call {
    static final int NO_SLOT = -1;

    private static final VarHandle CLAIMED = Handles.field(MethodHandles.lookup(), "claimed", int.class);

    final int slot;
    long id;
    long count;
    long slotReplies;
    boolean sent;

    @Nullable
    Buffer buffer;

    /** A reply that came through the ring. */
    volatile @Nullable Message reply;

    /** Set while the caller is not looking. */
    volatile @Nullable Thread sleeper;

    /** Set, under this call's monitor, when the caller has given up: the pin that it left behind. */
    @Nullable
    Ref abandoned;

    private volatile int claimed;

    Call(int slot) {
        this.slot = slot;
    }

    boolean hasSlot() {
        return slot != NO_SLOT;
    }

    /** A slot keeps its last call's id when that has ended. */
    boolean isIdleSlot() {
        return hasSlot() && claimed == 0;
    }

    boolean tryClaim() {
        return claimed == 0 && CLAIMED.compareAndSet(this, 0, 1);
    }

    void unclaim() {
        // Release: publishes the fields above, and our reads of the reply slot, to the next tryClaim.
        CLAIMED.setRelease(this, 0);
    }
}

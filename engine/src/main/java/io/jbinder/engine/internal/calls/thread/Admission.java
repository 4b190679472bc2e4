package io.jbinder.engine.internal.calls.thread;

import io.jbinder.engine.internal.wire.Departure;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/**
 * Which two-way calls a process still takes, and how many run outside its pool. Any thread may call.
 *
 * <p>Whoever takes a call first makes that known with an atomic write, and then asks here. A shutdown first says so
 * here, and then looks for calls. So a call is either refused or waited for.
 *
 * <p>Senders refuse their own oneway calls, once they have been shown the step. No call is refused here before that,
 * or a caller that has been refused could still get a oneway call in.
 */
public final class Admission {
    private final AtomicInteger departure = new AtomicInteger(Departure.NONE);
    private final AtomicInteger announced = new AtomicInteger(Departure.NONE);
    private final AtomicInteger visitors = new AtomicInteger();
    private final IntConsumer announcer;

    /** The announcer shows a step to every peer. Several threads may call it at once, and with an earlier step. */
    public Admission(IntConsumer announcer) {
        this.announcer = announcer;
    }

    public boolean isOpen() {
        return departure.get() == Departure.NONE;
    }

    /** One of {@link Departure}'s steps. */
    public int departure() {
        return departure.get();
    }

    public void advanceTo(int step) {
        announce(departure.accumulateAndGet(step, Math::max));
    }

    /** A needed call is one that running calls may wait for: a nested one, or one to the library's own objects. */
    public boolean admits(boolean needed) {
        int step = departure.get();
        if (step < (needed ? Departure.SEALED : Departure.CLOSING)) {
            return true;
        }
        // The thread that took the step may not have come to this yet.
        announce(step);
        return false;
    }

    /** For work on a thread that is not the pool's. */
    public void enter() {
        visitors.getAndIncrement();
    }

    public void leave() {
        visitors.getAndDecrement();
    }

    public boolean hasVisitors() {
        return visitors.get() != 0;
    }

    private void announce(int step) {
        if (announced.get() < step) {
            announcer.accept(step);
            announced.accumulateAndGet(step, Math::max);
        }
    }
}

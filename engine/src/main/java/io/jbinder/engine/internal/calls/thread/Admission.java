package io.jbinder.engine.internal.calls.thread;

import io.jbinder.engine.internal.wire.Departure;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Which two-way calls a process still takes, and how many run outside its pool. Any thread may call.
 *
 * <p>Whoever takes a call first makes that known with an atomic write, and then asks here. A shutdown first says so
 * here, and then looks for calls. So a call is either refused or waited for.
 */
public final class Admission {
    private final AtomicInteger departure = new AtomicInteger(Departure.NONE);
    private final AtomicInteger visitors = new AtomicInteger();

    public boolean isOpen() {
        return departure.get() == Departure.NONE;
    }

    /** One of {@link Departure}'s steps. */
    public int departure() {
        return departure.get();
    }

    public void advanceTo(int step) {
        departure.accumulateAndGet(step, Math::max);
    }

    /** A needed call is one that running calls may wait for: a nested one, or one to the library's own objects. */
    public boolean admits(boolean needed) {
        return departure.get() < (needed ? Departure.SEALED : Departure.CLOSING);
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
}

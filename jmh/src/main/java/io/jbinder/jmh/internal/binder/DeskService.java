package io.jbinder.jmh.internal.binder;

import io.jbinder.jmh.internal.rig.Words;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.infra.Blackhole;

/** The service behind the plain interface. */
final class DeskService implements Desk {
    private final AtomicLong pushes = new AtomicLong();

    /** Oneway calls to one object run one at a time. */
    private long lastSeed;

    @Override
    public Eight flip(Eight words) {
        if (EchoService.EXTRA_WORK > 0) {
            Blackhole.consumeCPU(EchoService.EXTRA_WORK);
        }
        return new Eight(
                ~words.a(), ~words.b(), ~words.c(), ~words.d(), ~words.e(), ~words.f(), ~words.g(), ~words.h());
    }

    @Override
    public Order match(Order order) {
        return new Order(~order.id(), order.symbol(), -order.quantity(), -order.price(), !order.buy());
    }

    @Override
    public void push(long a, long b, long c, long d, long e, long f, long g, long h) {
        lastSeed = Words.next(lastSeed);
        long count = pushes.getPlain();
        pushes.setRelease(count >= 0 && DeskCalls.wrongBits(lastSeed, a, b, c, d, e, f, g, h) == 0 ? count + 1 : -1);
    }

    @Override
    public void pushRecord(Eight words) {
        push(words.a(), words.b(), words.c(), words.d(), words.e(), words.f(), words.g(), words.h());
    }

    @Override
    public long pushed() {
        return pushes.getAcquire();
    }

    @Override
    public Second second() {
        return this::flip;
    }

    @Override
    public Third third() {
        return this::flip;
    }

    @Override
    public Fourth fourth() {
        return this::flip;
    }
}

package io.jbinder.tests.races;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/**
 * Rigs that are too costly to make for each of millions of samples. A sample takes one, and its arbiter brings it to
 * rest and gives it back.
 */
public final class Spares<T> {
    private final Queue<T> free = new ConcurrentLinkedQueue<>();
    private final Supplier<T> maker;

    public Spares(Supplier<T> maker) {
        this.maker = maker;
    }

    public T take() {
        T spare = free.poll();
        return spare != null ? spare : maker.get();
    }

    public void giveBack(T spare) {
        free.add(spare);
    }
}

package io.jbinder.jmh.internal.binder;

import io.jbinder.engine.BinderInterface;
import io.jbinder.jmh.internal.binder.Desk.Eight;
import java.util.concurrent.Flow;

/** A plain Java interface with a stream of records, as users write it. */
@BinderInterface
public interface Ticker {
    /** The words of {@code count} seeds that follow this one. */
    Flow.Publisher<Eight> ticks(long seed, int count);
}

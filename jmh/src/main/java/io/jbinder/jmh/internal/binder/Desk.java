package io.jbinder.jmh.internal.binder;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Oneway;

/** What the headline calls: a plain Java interface with records, as users write it. */
@BinderInterface
public interface Desk {
    record Eight(long a, long b, long c, long d, long e, long f, long g, long h) {}

    record Order(long id, String symbol, int quantity, double price, boolean buy) {}

    @BinderInterface
    interface Second {
        Eight flip(Eight words);
    }

    @BinderInterface
    interface Third {
        Eight flip(Eight words);
    }

    @BinderInterface
    interface Fourth {
        Eight flip(Eight words);
    }

    /** Answers each word with its complement. */
    Eight flip(Eight words);

    /** Answers with the opposite order. */
    Order match(Order order);

    /** Checks every word, and that the calls come in order. */
    @Oneway
    void push(long a, long b, long c, long d, long e, long f, long g, long h);

    @Oneway
    void pushRecord(Eight words);

    /** How many pushes have arrived, or -1 if one was wrong. */
    long pushed();

    Second second();

    Third third();

    Fourth fourth();
}

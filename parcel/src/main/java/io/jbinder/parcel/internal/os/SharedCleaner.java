package io.jbinder.parcel.internal.os;

import java.lang.ref.Cleaner;

/** The one thread that gives back what users dropped without closing it. */
public final class SharedCleaner {
    private static final Cleaner CLEANER = Cleaner.create();

    private SharedCleaner() {}

    public static Cleaner.Cleanable register(Object owner, Runnable action) {
        return CLEANER.register(owner, action);
    }
}
